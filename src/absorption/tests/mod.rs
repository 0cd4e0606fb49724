//! Seeded properties of the fast sum. `SIVF_TEST_ROUNDS` multiplies the number of cases.

mod cases;
mod direct;
mod general;
mod plain;
