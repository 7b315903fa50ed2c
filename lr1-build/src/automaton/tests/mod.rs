mod promise;
mod reference;
