export { deferErrors as attempt, heldErrors as failures, notify } from './transaction';
