/** The most parameters that one statement may have: the lower of the two drivers' limits. */
export const MAX_PARAMETERS = 32_767;

/** PostgreSQL cuts a longer name short without an error. */
export const MAX_IDENTIFIER_BYTES = 63;
