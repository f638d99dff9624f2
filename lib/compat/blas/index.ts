// `lanewise/blas`: the real routines of the BLAS, with the names and signatures of @stdlib/blas/base.
import '../../functions/methods.generated.ts';

import * as matrices from './matrix-matrix.ts';
import * as products from './matrix-vector.ts';
import { multiplyMatrix, multiplyVector, solveMatrix, solveVector } from './operations.ts';
import * as ranks from './rank-updates.ts';
import * as rotations from './rotations.ts';
import { assigning, double, routine, single, withAction } from './routine.ts';
import * as triangles from './triangle-vector.ts';
import * as reductions from './vector-reductions.ts';
import * as updates from './vector-updates.ts';

export type { Order } from '../../core/shape.ts';
export type { Diagonal, Side, Transpose, Triangle } from './flags.ts';

/** The sum of magnitudes, in float64. */
export const dasum = routine(double('dasum'), reductions.asum, reductions.asumAt);
/** The sum of magnitudes, in float32. */
export const sasum = routine(single('sasum'), reductions.asum, reductions.asumAt);
/** `y += alpha x`, in float64. */
export const daxpy = routine(double('daxpy'), updates.axpy, updates.axpyAt);
/** `y += alpha x`, in float32. */
export const saxpy = routine(single('saxpy'), updates.axpy, updates.axpyAt);
/** `y = x`, in float64. */
export const dcopy = routine(double('dcopy'), updates.copy, updates.copyAt);
/** `y = x`, in float32. */
export const scopy = routine(single('scopy'), updates.copy, updates.copyAt);
/** The dot product, in float64. */
export const ddot = routine(double('ddot'), reductions.dot, reductions.dotAt);
/** The dot product, in float32. */
export const sdot = routine(single('sdot'), reductions.dot, reductions.dotAt);
/** The Euclidean length, in float64. */
export const dnrm2 = routine(double('dnrm2'), reductions.nrm2, reductions.nrm2At);
/** The Euclidean length, in float32. */
export const snrm2 = routine(single('snrm2'), reductions.nrm2, reductions.nrm2At);
/** Applies a plane rotation, in float64. */
export const drot = routine(double('drot'), updates.rot, updates.rotAt);
/** Applies a plane rotation, in float32. */
export const srot = routine(single('srot'), updates.rot, updates.rotAt);
/** Applies a modified plane rotation, in float64. */
export const drotm = routine(double('drotm'), updates.rotm, updates.rotmAt);
/** Applies a modified plane rotation, in float32. */
export const srotm = routine(single('srotm'), updates.rotm, updates.rotmAt);
/** `x *= alpha`, in float64. */
export const dscal = routine(double('dscal'), updates.scal, updates.scalAt);
/** `x *= alpha`, in float32. */
export const sscal = routine(single('sscal'), updates.scal, updates.scalAt);
/** Exchanges two vectors, in float64. */
export const dswap = routine(double('dswap'), updates.swap, updates.swapAt);
/** Exchanges two vectors, in float32. */
export const sswap = routine(single('sswap'), updates.swap, updates.swapAt);
/** The index of the first largest magnitude, in float64. */
export const idamax = routine(double('idamax'), reductions.iamax, reductions.iamaxAt);
/** The index of the first largest magnitude, in float32. */
export const isamax = routine(single('isamax'), reductions.iamax, reductions.iamaxAt);
/** The dot product of float32 vectors, in float64. */
export const dsdot = routine(single('dsdot'), reductions.wideDot, reductions.wideDotAt);
/** A scalar plus the dot product of float32 vectors, summed in float64 and rounded once. */
export const sdsdot = routine(single('sdsdot'), reductions.shiftedDot, reductions.shiftedDotAt);
/** The plane rotation that zeroes `b`, as [r, z, c, s], in float64. */
export const drotg = assigning(double('drotg'), rotations.rotg, rotations.rotgAt);
/** The plane rotation that zeroes `b`, as [r, z, c, s], in float32. */
export const srotg = assigning(single('srotg'), rotations.rotg, rotations.rotgAt);
/** The modified rotation that zeroes `y1`, as [d1, d2, x1] and then the `param` of rotm, in float64. */
export const drotmg = assigning(double('drotmg'), rotations.rotmg, rotations.rotmgAt);
/** The modified rotation that zeroes `y1`, as [d1, d2, x1] and then the `param` of rotm, in float32. */
export const srotmg = assigning(single('srotmg'), rotations.rotmg, rotations.rotmgAt);

/** `y = alpha A x + beta y`, in float64. */
export const dgemv = routine(double('dgemv'), products.gemv, products.gemvAt);
/** `y = alpha A x + beta y`, in float32. */
export const sgemv = routine(single('sgemv'), products.gemv, products.gemvAt);
/** `y = alpha A x + beta y` for a band, in float64. */
export const dgbmv = routine(double('dgbmv'), products.gbmv, products.gbmvAt);
/** `y = alpha A x + beta y` for a band, in float32. */
export const sgbmv = routine(single('sgbmv'), products.gbmv, products.gbmvAt);
/** `y = alpha A x + beta y` for a symmetric matrix, in float64. */
export const dsymv = routine(double('dsymv'), products.symv, products.symvAtVectors);
/** `y = alpha A x + beta y` for a symmetric matrix, in float32. */
export const ssymv = routine(single('ssymv'), products.symv, products.symvAt);
/** `y = alpha A x + beta y` for a symmetric band, in float64. */
export const dsbmv = routine(double('dsbmv'), products.sbmv, products.sbmvAt);
/** `y = alpha A x + beta y` for a symmetric band, in float32. */
export const ssbmv = routine(single('ssbmv'), products.sbmv, products.sbmvAt);
/** `y = alpha A x + beta y` for a packed symmetric matrix, in float64. */
export const dspmv = routine(double('dspmv'), products.spmv, products.spmvAt);
/** `y = alpha A x + beta y` for a packed symmetric matrix, in float32. */
export const sspmv = routine(single('sspmv'), products.spmv, products.spmvAtVectors);
/** `x = A x` for a triangle, in float64. */
export const dtrmv = withAction(multiplyVector, double('dtrmv'), triangles.dense, triangles.denseAt);
/** `x = A x` for a triangle, in float32. */
export const strmv = withAction(multiplyVector, single('strmv'), triangles.dense, triangles.denseAt);
/** `x = A x` for a triangular band, in float64. */
export const dtbmv = withAction(multiplyVector, double('dtbmv'), triangles.banded, triangles.bandedAt);
/** `x = A x` for a triangular band, in float32. */
export const stbmv = withAction(multiplyVector, single('stbmv'), triangles.banded, triangles.bandedAt);
/** `x = A x` for a packed triangle, in float64. */
export const dtpmv = withAction(multiplyVector, double('dtpmv'), triangles.packed, triangles.packedAt);
/** `x = A x` for a packed triangle, in float32. */
export const stpmv = withAction(multiplyVector, single('stpmv'), triangles.packed, triangles.packedAt);
/** `x = A⁻¹ x` for a triangle, in float64. */
export const dtrsv = withAction(solveVector, double('dtrsv'), triangles.dense, triangles.denseAt);
/** `x = A⁻¹ x` for a triangle, in float32. */
export const strsv = withAction(solveVector, single('strsv'), triangles.dense, triangles.denseAt);
/** `x = A⁻¹ x` for a triangular band, in float64. */
export const dtbsv = withAction(solveVector, double('dtbsv'), triangles.banded, triangles.bandedAt);
/** `x = A⁻¹ x` for a triangular band, in float32. */
export const stbsv = withAction(solveVector, single('stbsv'), triangles.banded, triangles.bandedAt);
/** `x = A⁻¹ x` for a packed triangle, in float64. */
export const dtpsv = withAction(solveVector, double('dtpsv'), triangles.packed, triangles.packedAt);
/** `x = A⁻¹ x` for a packed triangle, in float32. */
export const stpsv = withAction(solveVector, single('stpsv'), triangles.packed, triangles.packedAt);
/** `A += alpha x yᵀ`, in float64. */
export const dger = routine(double('dger'), ranks.ger, ranks.gerAt);
/** `A += alpha x yᵀ`, in float32. */
export const sger = routine(single('sger'), ranks.ger, ranks.gerAt);
/** `A += alpha x xᵀ` on one triangle, in float64. */
export const dsyr = routine(double('dsyr'), ranks.syr, ranks.syrAt);
/** `A += alpha x xᵀ` on one triangle, in float32. */
export const ssyr = routine(single('ssyr'), ranks.syr, ranks.syrAt);
/** `A += alpha x xᵀ` on a packed triangle, in float64. */
export const dspr = routine(double('dspr'), ranks.spr, ranks.sprAt);
/** `A += alpha x xᵀ` on a packed triangle, in float32. */
export const sspr = routine(single('sspr'), ranks.spr, ranks.sprAt);
/** `A += alpha (x yᵀ + y xᵀ)` on one triangle, in float64. */
export const dsyr2 = routine(double('dsyr2'), ranks.syr2, ranks.syr2At);
/** `A += alpha (x yᵀ + y xᵀ)` on one triangle, in float32. */
export const ssyr2 = routine(single('ssyr2'), ranks.syr2, ranks.syr2At);
/** `A += alpha (x yᵀ + y xᵀ)` on a packed triangle, in float64. */
export const dspr2 = routine(double('dspr2'), ranks.spr2, ranks.spr2At);
/** `A += alpha (x yᵀ + y xᵀ)` on a packed triangle, in float32. */
export const sspr2 = routine(single('sspr2'), ranks.spr2, ranks.spr2At);

/** `C = alpha A B + beta C`, in float64. */
export const dgemm = routine(double('dgemm'), matrices.gemm, matrices.gemmAt);
/** `C = alpha A B + beta C`, in float32. */
export const sgemm = routine(single('sgemm'), matrices.gemm, matrices.gemmAt);
/** `C = alpha A B + beta C`, or with `B A`, for a symmetric A, in float64. */
export const dsymm = routine(double('dsymm'), matrices.symm, matrices.symmAt);
/** `C = alpha A B + beta C`, or with `B A`, for a symmetric A, in float32. */
export const ssymm = routine(single('ssymm'), matrices.symm, matrices.symmAt);
/** `C = alpha A Aᵀ + beta C` on one triangle, in float64. */
export const dsyrk = routine(double('dsyrk'), matrices.syrk, matrices.syrkAt);
/** `C = alpha A Aᵀ + beta C` on one triangle, in float32. */
export const ssyrk = routine(single('ssyrk'), matrices.syrk, matrices.syrkAt);
/** `C = alpha (A Bᵀ + B Aᵀ) + beta C` on one triangle, in float64. */
export const dsyr2k = routine(double('dsyr2k'), matrices.syr2k, matrices.syr2kAt);
/** `C = alpha (A Bᵀ + B Aᵀ) + beta C` on one triangle, in float32. */
export const ssyr2k = routine(single('ssyr2k'), matrices.syr2k, matrices.syr2kAt);
/** `B = alpha A B` or `alpha B A` for a triangle, in float64. */
export const dtrmm = withAction(multiplyMatrix, double('dtrmm'), matrices.byTriangle, matrices.byTriangleAt);
/** `B = alpha A B` or `alpha B A` for a triangle, in float32. */
export const strmm = withAction(multiplyMatrix, single('strmm'), matrices.byTriangle, matrices.byTriangleAt);
/** `B = alpha A⁻¹ B` or `alpha B A⁻¹` for a triangle, in float64. */
export const dtrsm = withAction(solveMatrix, double('dtrsm'), matrices.byTriangle, matrices.byTriangleAt);
/** `B = alpha A⁻¹ B` or `alpha B A⁻¹` for a triangle, in float32. */
export const strsm = withAction(solveMatrix, single('strsm'), matrices.byTriangle, matrices.byTriangleAt);
