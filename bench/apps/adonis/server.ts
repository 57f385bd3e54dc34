import 'reflect-metadata';
import { Ignitor } from '@adonisjs/core';

await new Ignitor(new URL('./', import.meta.url)).httpServer().start();
