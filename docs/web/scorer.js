// Sphinx's weights for a search result. Ours put a lesson before the manual and the reference.
// eslint-disable-next-line no-var, no-unused-vars
var Scorer = {
  score: ([page, , , , score]) => (page.startsWith("tutorials/") ? score + 20 : score),
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
};
