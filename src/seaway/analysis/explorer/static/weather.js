"use strict";
// One field at one time, from the frames of weather.py: its shading and its arrows.
const weather = (() => {
  const NO_DATA = 255;
  // A scale reaches `least` at any rate, so that mild weather looks pale.
  const FIELDS = {
    currents: { title: "Currents", units: "m/s", least: 0.5, shades: [[247, 252, 253], [166, 216, 226], [70, 150, 200]] },
    waves: { title: "Waves", units: "m", least: 4, shades: [[252, 252, 247], [190, 222, 190], [80, 165, 150]] },
    wind: { title: "Wind", units: "m/s", least: 10, shades: [[251, 251, 254], [202, 200, 232], [140, 130, 200]] },
  };
  const [NO_DATA_SHADE, TOO_HIGH_SHADE] = [[226, 226, 226], [240, 165, 150]];
  const WAYS = Array.from({ length: 256 }, (_, k) => [Math.sin((k * Math.PI) / 128), Math.cos((k * Math.PI) / 128)]);
  const css = (shade) => `rgb(${shade})`;

  /** Adds a frame's values at a place to the sums. Returns whether it has any there. */
  function addFrame(sums, { part, step, weight }, lat, lon) {
    const [[south, west, latStep, lonStep], [rows, columns]] = [part.grid, part.shape];
    const [y, x] = [(lat - south) / latStep, modulo(lon - west, 360) / lonStep];
    if (y < 0 || y > rows - 1 || x > columns - 1) return false;
    const first = 2 * step * rows * columns;
    if (part.frames[first + Math.round(y) * columns + Math.round(x)] === NO_DATA) return false;
    const [row, column] = [Math.min(Math.floor(y), rows - 2), Math.min(Math.floor(x), columns - 2)];
    for (let corner = 0; corner < 4; corner++) {
      const node = first + (row + (corner >> 1)) * columns + column + (corner & 1);
      if (part.frames[node] === NO_DATA) continue;
      const share = weight * (corner >> 1 ? y - row : row + 1 - y) * (corner & 1 ? x - column : column + 1 - x);
      const strength = share * part.unit * part.frames[node];
      const way = WAYS[part.frames[node + rows * columns]];
      sums.weight += share;
      sums.strength += strength;
      sums.east += strength * way[0];
      sums.north += strength * way[1];
    }
    return true;
  }

  /** `weeks` are the field's entries in a voyage. The first and the last step hold beyond them. */
  async function at(name, weeks, seconds) {
    const steps = weeks.flatMap((week) => week.seconds.map((time, step) => ({ name: week.part, time, step })));
    const later = placeAbove(steps.map((step) => step.time), seconds);
    const [a, b] = [steps[Math.max(later - 1, 0)], steps[Math.min(later, steps.length - 1)]];
    const share = a === b ? 0 : (seconds - a.time) / (b.time - a.time);
    const used = [{ ...a, weight: 1 - share }, { ...b, weight: share }].filter((frame) => frame.weight > 0);
    const frames = await Promise.all(used.map(async (frame) => ({ ...frame, part: await parts.load(frame.name) })));

    /** The strength and its way at a place, or null where there are no data. */
    function sample(lat, lon) {
      const sums = { weight: 0, strength: 0, east: 0, north: 0 };
      for (const frame of frames) if (!addFrame(sums, frame, lat, lon)) return null;
      const size = Math.hypot(sums.east, sums.north);
      const strength = (name === "waves" ? sums.strength : size) / sums.weight;
      return { strength, east: sums.east / (size || 1), north: sums.north / (size || 1) };
    }

    const top = Math.max(FIELDS[name].least, ...weeks.map((week) => week.top));
    return { name, sample, top: Number(top.toPrecision(2)), ...FIELDS[name] };
  }

  /** A picture of the box, which the browser smooths. Waves above `limit` stand out. */
  function shading(field, box, width, height, limit) {
    const canvas = element("canvas", { width, height });
    const pixels = new ImageData(width, height);
    for (let row = 0, k = 0; row < height; row++) {
      const lat = box.north - ((row + 0.5) / height) * (box.north - box.south);
      for (let column = 0; column < width; column++, k += 4) {
        const met = field.sample(lat, box.west + ((column + 0.5) / width) * (box.east - box.west));
        const fixed = !met ? NO_DATA_SHADE : limit && met.strength > limit ? TOO_HIGH_SHADE : null;
        const place = fixed ? 0 : Math.min((2 * met.strength) / field.top, 1.999);
        const [low, high] = [fixed ?? field.shades[place | 0], fixed ?? field.shades[(place | 0) + 1]];
        for (let c = 0; c < 3; c++) pixels.data[k + c] = low[c] + (place % 1) * (high[c] - low[c]);
        pixels.data[k + 3] = 255;
      }
    }
    canvas.getContext("2d").putImageData(pixels, 0, 0);
    return canvas.toDataURL();
  }

  /** The points of one broken line. The steps are the degrees between arrows. */
  function arrows(field, box, latStep, lonStep, isLand) {
    const [x, y] = [[], []];
    for (let lat = Math.ceil(box.south / latStep) * latStep; lat < box.north; lat += latStep) {
      for (let lon = Math.ceil(box.west / lonStep) * lonStep; lon < box.east; lon += lonStep) {
        const met = field.sample(lat, lon);
        if (!met || met.strength < 0.05 * field.top || isLand(lat, lon)) continue;
        const size = 0.14 + 0.26 * Math.min(met.strength / field.top, 1);
        for (const [along, across] of [[-1, 0], [1, 0], [0.35, 0.35], [1, 0], [0.35, -0.35]]) {
          x.push(lon + size * lonStep * (along * met.east + across * met.north));
          y.push(lat + size * latStep * (along * met.north - across * met.east));
        }
        x.push(null);
        y.push(null);
      }
    }
    return { x, y };
  }

  const colours = {
    noData: css(NO_DATA_SHADE),
    tooHigh: css(TOO_HIGH_SHADE),
    scale: (field) => `linear-gradient(to right, ${field.shades.map(css)})`,
  };
  return { FIELDS, at, shading, arrows, colours };
})();
