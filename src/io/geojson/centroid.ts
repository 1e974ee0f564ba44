/** The centroid of a polygon, which stands for it as a point. */

export type LonLat = readonly [lon: number, lat: number];

/** A position, with the area in square degrees that it stands for. */
export interface Placed {
  readonly position: LonLat;
  readonly area: number;
}

/**
 * Each polygon is a list of rings, of which all but the first are holes. The rings may wind either way. Longitudes are
 * taken relative to the first vertex, so that a shape may cross the antimeridian.
 */
export function centroidOf(polygons: readonly (readonly (readonly LonLat[])[])[]): Placed {
  const [originLon, originLat] = polygons[0][0][0];
  const eastOf = (lon: number): number => lon - originLon - 360 * Math.round((lon - originLon) / 360);
  let area = 0;
  let east = 0;
  let north = 0;
  for (const rings of polygons) {
    for (const [at, ring] of rings.entries()) {
      const moments = momentsOf(ring.map(([lon, lat]) => [eastOf(lon), lat - originLat]));
      const sign = Math.sign(moments.area) * (at === 0 ? 1 : -1);
      area += sign * moments.area;
      east += sign * moments.east;
      north += sign * moments.north;
    }
  }
  if (!(area > 0)) return { position: [originLon, originLat], area: 0 };
  const lon = originLon + east / area;
  const toMillimetres = (degrees: number): number => Number(degrees.toFixed(8));
  return {
    position: [toMillimetres(lon - 360 * Math.round(lon / 360)), toMillimetres(originLat + north / area)],
    area,
  };
}

/** The shoelace formula: a ring's signed area, and its first moments. */
function momentsOf(ring: readonly LonLat[]): { area: number; east: number; north: number } {
  const moments = { area: 0, east: 0, north: 0 };
  for (const [at, [x, y]] of ring.entries()) {
    const [nextX, nextY] = ring[(at + 1) % ring.length];
    const cross = x * nextY - nextX * y;
    moments.area += cross / 2;
    moments.east += ((x + nextX) * cross) / 6;
    moments.north += ((y + nextY) * cross) / 6;
  }
  return moments;
}
