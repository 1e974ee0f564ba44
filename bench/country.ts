/** Settlements as CSV, in no spatial order: about one to the square kilometre, most of them in towns. Positions are in metres. */
export function country(size: number, seed = 12345): string {
  let state = seed;
  const uniform = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());

  const side = 1000 * Math.sqrt(size);
  const towns = Array.from({ length: Math.ceil(size / 80) }, () => [
    side * uniform(),
    side * uniform(),
    1500 + 4000 * uniform(),
  ]);
  const lines = ["id,x,y,population"];
  for (let i = 0; i < size; i++) {
    const [townX, townY, spread] = towns[Math.floor(towns.length * uniform())];
    const [x, y] =
      uniform() < 0.2 ? [side * uniform(), side * uniform()] : [townX + spread * normal(), townY + spread * normal()];
    lines.push(`p${i},${x.toFixed(0)},${y.toFixed(0)},${Math.ceil(100 * Math.exp(normal()))}`);
  }
  return `${lines.join("\n")}\n`;
}
