"use strict";
// Draws the rasters of cells.py. A cell is closed if an odd number of edges lie at or before it.
const cells = (() => {
  const [LAND, ...OTHERS] = ["#cfc6b4", "#e08a72a0", "#a88fd0b0", "#e0b94fa0", "#7f9cb0a0"];
  const colour = (k) => (k ? OTHERS[(k - 1) % OTHERS.length] : LAND);
  const rowOf = (raster, lat) => Math.floor((90 - lat) * raster.cellsPerDegree);

  function isClosed(raster, lat, lon) {
    const column = Math.floor(modulo(lon + 180, 360) * raster.cellsPerDegree);
    return placeAbove(raster.edges, rowOf(raster, lat) * 360 * raster.cellsPerDegree + column) % 2 === 1;
  }

  /** Returns whether any closed cell is in the box. */
  function paint(context, raster, box) {
    const { width, height } = context.canvas;
    const { edges, cellsPerDegree } = raster;
    const columns = 360 * cellsPerDegree;
    const [left, right] = [box.west, box.east].map((lon) => (lon + 180) * cellsPerDegree);
    const pixelsPerCell = width / (right - left);
    let any = false;
    for (let y = 0; y < height; y++) {
      const row = rowOf(raster, box.north - ((y + 0.5) / height) * (box.north - box.south));
      if (row < 0 || row >= columns / 2) continue;
      for (let turn = Math.floor(left / columns); turn * columns < right; turn++) {
        const shift = (row - turn) * columns;
        const [from, to] = [Math.max(left + shift, row * columns), Math.min(right + shift, (row + 1) * columns)];
        const next = placeAbove(edges, from);
        for (let k = next - (next % 2); k < edges.length && edges[k] < to; k += 2) {
          const [start, end] = [Math.max(edges[k], from), Math.min(edges[k + 1] ?? to, to)];
          context.fillRect((start - shift - left) * pixelsPerCell, y, (end - start) * pixelsPerCell, 1);
          any = true;
        }
      }
    }
    return any;
  }

  /** A picture of the box, and which rasters show in it. The first is the land, and lies on top. */
  function picture(rasters, box, width, height) {
    const context = element("canvas", { width, height }).getContext("2d");
    const shown = [];
    for (let k = rasters.length - 1; k >= 0; k--) {
      context.fillStyle = colour(k);
      shown[k] = paint(context, rasters[k], box);
    }
    return { source: context.canvas.toDataURL(), shown };
  }

  return { colour, isClosed, picture };
})();
