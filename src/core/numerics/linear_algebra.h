/* The little of BLAS and LAPACK that lobeflow uses, always on the caller's thread alone. Matrices
 * are stored by rows. */
#pragma once

const char *linear_algebra_library(void);

/* product (rows x columns) = a (rows x inner) times b (inner x columns) */
void matrix_multiply(int rows, int inner, int columns, const double *a, const double *b,
                     double *product);

/* The eigenvalues of a positive definite tridiagonal matrix replace its diagonal, each to high
 * relative accuracy. Row i of `vectors` (n x n) is the unit eigenvector of eigenvalue i. */
void tridiagonal_eigenvectors(int n, double *diagonal, double *off_diagonal, double *vectors);
