export { EventHandlerError } from './errors.js';
export { OnEvent } from './on-event.js';
