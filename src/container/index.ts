export { allOf } from './all-of.js';
export { Inject, PerRequest, Singleton, Transient } from './decorators.js';
export {
  MissingMetadataError,
  MissingServiceError,
  ServiceCycleError,
  ServiceLifetimeError,
  ServiceRegistrationError,
} from './errors.js';
export { Installer, type ServiceProvider, type ServiceRegistry } from './installer.js';
export { Logger } from './logger.js';
export type { Lifetime, ServiceToken } from './service-token.js';
