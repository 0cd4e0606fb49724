//! Rust assumes round-to-nearest, no traps and gradual underflow; a host may have set otherwise.

use std::hint::black_box;

use crate::vector::apart;

/// Runs `body` in the default mode, then restores the host's mode and flags. `body` must not unwind.
#[inline(always)]
pub fn with_default<T>(body: impl FnOnce() -> T) -> T {
    let host = register::enter();
    // The compiler must not move arithmetic across the changes of mode.
    let result = black_box(apart!(black_box(body)));
    register::leave(host);
    result
}

/// Whether K, I and K̄ may run in the host's mode. Reading the mode register stalls the processor for
/// as long as they take, and at such sizes they raise no flag but inexact and meet no subnormal.
#[inline(always)]
pub fn is_harmless<const N: usize>(arguments: [f64; N]) -> bool {
    const LEAST: u64 = 1e-20f64.to_bits();
    const MOST: u64 = 1e20f64.to_bits();
    // The bits are compared, since comparing a NaN would trap.
    let mut ordinary = true;
    for value in arguments {
        ordinary &= (value.to_bits() << 1).wrapping_sub(LEAST << 1) <= (MOST - LEAST) << 1;
    }
    ordinary && rounds_to_nearest()
}

#[inline(always)]
pub fn rounds_to_nearest() -> bool {
    static ONE: f64 = 1.0;
    // SAFETY: it is a static. The volatile read keeps the sums from being done at compile time.
    let one = unsafe { (&raw const ONE).read_volatile() };
    one + 0.75 * f64::EPSILON != one + 0.25 * f64::EPSILON
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod register {
    use std::arch::asm;

    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;

    #[inline(always)]
    fn read() -> u32 {
        let mut mxcsr = 0u32;
        // SAFETY: this only stores MXCSR in a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mxcsr, options(nostack, preserves_flags)) };
        mxcsr
    }

    #[inline(always)]
    fn write(mxcsr: u32) {
        // SAFETY: the value is the default or the host's own, and no Rust arithmetic runs under the host's.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mxcsr, options(nostack)) };
    }

    #[inline(always)]
    pub fn enter() -> u32 {
        let host = read();
        if host & !FLAGS != DEFAULT {
            write(DEFAULT);
        }
        host
    }

    #[inline(always)]
    pub fn leave(host: u32) {
        if read() != host {
            write(host);
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    #[inline(always)]
    pub fn enter() -> (u64, u64) {
        let (control, status): (u64, u64);
        // SAFETY: this reads FPCR and FPSR, and zero is FPCR's default.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
            if control != 0 {
                asm!("msr fpcr, xzr", options(nostack));
            }
        }
        (control, status)
    }

    #[inline(always)]
    pub fn leave((control, status): (u64, u64)) {
        // SAFETY: the values are the host's own, and no Rust arithmetic runs under them.
        unsafe {
            asm!("msr fpsr, {}", in(reg) status, options(nostack));
            if control != 0 {
                asm!("msr fpcr, {}", in(reg) control, options(nostack));
            }
        }
    }
}

/// Elsewhere the host must call in the default mode.
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2"), target_arch = "aarch64")))]
mod register {
    pub fn enter() -> u8 {
        0
    }

    pub fn leave(_: u8) {}
}
