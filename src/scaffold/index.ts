export { Scaffold } from './scaffold.js';
