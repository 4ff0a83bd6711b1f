// JavaScript's own functions, since AssemblyScript's differ from them in the last digit.
export declare function exp(x: f64): f64;
export declare function log(x: f64): f64;
export declare function log1p(x: f64): f64;
