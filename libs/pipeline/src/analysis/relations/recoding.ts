/** A number is a category's code if its levels explain this share of it. A real measure varies more within them. */
export const MIN_RECODING_SHARE = 0.9999;
