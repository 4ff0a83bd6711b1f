// The words with which a row says that it sums up others.

export const SUM_LABEL =
  /^(?:(?:grand|overall|sub|sous)[ -]?)?(?:totals?|sum)\b|\b(?:sub)?total\W*$|^(?:summe|zwischensumme|gesamt|insgesamt|zusammen|totale|subtotale|totaal|subtotaal|totalt|somme|suma|soma|summa|razem|ogółem|celkem|toplam|yhteensä|i alt|итого|всего|合計|合计|总计|總計|総数|小計|小计|합계|σ)|(?:ergebnis|summe|gesamt)$/iu;
export const MEAN_LABEL =
  /^(?:(?:grand|overall|sub)[ -]?)?(?:mean|average|avg)\b|^(?:mittelwert|moyenne|promedio)/i;
export const STATISTIC_LABEL =
  /^(?:min(?:imum)?|max(?:imum)?|median|s\.?d|st(?:an)?d?(?:ard)?\W*(?:dev(?:iation)?|err(?:or)?)|std|sem?|variance|range|count|n|%? ?(?:cv|rsd)(?: ?\(?%\)?)?)[.:]?$/i;

export function isSummaryLabel(text: string): boolean {
  return [SUM_LABEL, MEAN_LABEL, STATISTIC_LABEL].some((labels) => labels.test(text.trim()));
}
