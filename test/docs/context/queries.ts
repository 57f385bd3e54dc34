export interface Tables {
  links: { title: string };
}

export declare const rows: { title: string }[];
export declare const people: { username: string; email: string }[];
export declare function currentTenant(): string;
