/** The session's key for the id of the user who is logged in. */
export const USER_KEY = 'userId';
