export declare function count(requestId: string | undefined): void;
