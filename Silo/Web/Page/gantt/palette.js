/**
 * The style sheet's colours for families. The hues are after Okabe and Ito and Paul Tol, and their lightness keeps each pair
 * apart in protanopia, deuteranopia and tritanopia. Red is left to late jobs.
 */
const colours = ["blue", "orange", "green", "pink", "sky", "yellow", "purple", "olive", "brown", "teal"];

/** Families are often colours. A family "red" that was painted blue would mislead, so it gets the palette's red. */
const named = [...colours, "red", "white", "black", "grey", "natural"];

/**
 * The colour that a colour-blind reader would take for each of these, and that other families therefore do not get.
 * @type {Record<string, string>}
 */
const twins = { red: "olive", natural: "teal", white: "teal" };

/** The colours on which a label must be white. */
const dark = new Set(["blue", "purple", "brown", "black", "red"].map((name) => `family-${name}`));

/** @type {WeakMap<ShopView, string[]>} */
const known = new WeakMap();

/**
 * The colour of each family.
 * @param {ShopView} shop
 */
export function familyColours(shop) {
  let all = known.get(shop);
  if (!all) {
    const wishes = shop.families.map((name) =>
      name.toLowerCase().replace("gray", "grey").split(/\W+/).find((word) => named.includes(word)));
    const free = colours.filter((name) => !wishes.some((wish) => wish === name || twins[wish ?? ""] === name));
    const spare = free.length > 0 ? free : colours;
    let taken = 0;
    all = wishes.map((wish, i) => `family-${wish && wishes.indexOf(wish) === i ? wish : spare[taken++ % spare.length]}`);
    known.set(shop, all);
  }
  return all;
}

/**
 * Without families, jobs that visit several machines have colours of their own, so that the eye can follow one.
 * @param {ShopView} shop
 * @param {number} job
 * @param {number | null} [family] That of one of its steps.
 */
export function colourOf(shop, job, family = shop.jobs[job].family) {
  return family === null ? `family-${colours[coloursByJob(shop) ? job % colours.length : 0]}` : familyColours(shop)[family];
}

/** @param {ShopView} shop */
export function coloursByJob({ families, kind }) {
  return families.length === 0 && (kind === "flow" || kind === "job");
}

/** @param {string} background */
export function inkOn(background) {
  return dark.has(background) ? "#fff" : "#10151c";
}

/**
 * Whether a bar would vanish into the card in one of the themes.
 * @param {string} background
 */
export function needsOutline(background) {
  return background === "family-white" || background === "family-black";
}
