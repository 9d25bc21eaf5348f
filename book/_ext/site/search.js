// The order of the search results. Sphinx puts this file into its own search script.
var Scorer = {
  // Sphinx's own weights, which a scorer has to repeat.
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,

  apiPenalty: 1000, // more than any match can score
  // Of two equal matches, a chapter comes before another page, and an early one before a late one.
  chapterBonus: (number) => 1 / (1 + number),

  score([page, , , , score]) {
    // Only someone who wants the API types relib.form or monte_carlo.
    const wantsCode = /\w[._][a-z]/i.test(new URLSearchParams(location.search).get("q") ?? "");
    if (page.startsWith("book/api") && !wantsCode) return score - Scorer.apiPenalty;
    const chapter = page.match(/^book\/(\d+)-/);
    return chapter ? score + Scorer.chapterBonus(Number(chapter[1])) : score;
  },
};
