import type { Logger, ServiceRegistry } from 'railkeep';
import type { User } from './common.js';

export declare class Accounts {
  current(): Promise<User>;
}

export declare class Cache {
  constructor(log: Logger);
}

export declare abstract class Notifier {
  abstract notify(): void;
}

export declare class SmsNotifier extends Notifier {
  notify(): void;
}

export declare const services: ServiceRegistry;
