pub(crate) mod corpus;
mod promise;
mod reference;
mod size;
mod textbook;
