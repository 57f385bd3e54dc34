export declare class Product {
  constructor(name: string);
  id: number;
  name: string;
}
