/*
 * The PETSc and MPI side of `bin/benchmark peers`. It prints one number, in seconds.
 *
 *   petsc_peer allreduce                             MPI_Iallreduce and MPI_Wait on 5 doubles
 *   petsc_peer iterate FILE KSP PC SECONDS ROWS...   the median iteration, starting over at 1e-6 as we do
 *   petsc_peer solve   FILE KSP PC SECONDS ROWS...   one KSPSolve to 1e-6, after its set-up
 *   petsc_peer whole   FILE KSP PC REPEATS ROWS...   set-up and solve to 1e-8, at best; 1e9 if that fails
 * FILE is a PETSc binary matrix. For `whole`, b follows it, and if PEER_SOLID is set then x, y and z of each node.
 * ROWS are each rank's, so that both sides have the same blocks.
 */
#include <math.h>
#include <petscksp.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SAMPLES = 1 << 20, ITERATIONS_PER_SOLVE = 300, BATCHES = 201, BATCH = 1000 };

static double samples[MOST_SAMPLES];
static int sample_count;
static double last_time;

static int ascending(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

static double median(void) {
  qsort(samples, (size_t)sample_count, sizeof(double), ascending);
  return samples[sample_count / 2];
}

static PetscErrorCode record(KSP ksp, PetscInt iteration, PetscReal norm, void *context) {
  /* GMRES reports an iteration twice when it restarts. */
  static PetscInt last_iteration;
  if (iteration > 0 && iteration == last_iteration) return 0;
  double now = MPI_Wtime();
  if (iteration > 0 && sample_count < MOST_SAMPLES) samples[sample_count++] = now - last_time;
  last_iteration = iteration;
  last_time = now;
  return 0;
}

static double time_allreduce(void) {
  double values[5] = {1, 2, 3, 4, 5}, sums[5];
  for (sample_count = 0; sample_count < BATCHES; sample_count++) {
    double start = MPI_Wtime();
    for (int i = 0; i < BATCH; i++) {
      MPI_Request request;
      (void)MPI_Iallreduce(values, sums, 5, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD, &request);
      (void)MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
    samples[sample_count] = (MPI_Wtime() - start) / BATCH;
  }
  return median();
}

/* Gives a matrix the rigid-body modes of the coordinates that a file holds next. */
static PetscErrorCode load_modes(PetscViewer viewer, Mat a) {
  Vec coordinates;
  MatNullSpace modes;
  PetscCall(MatCreateVecs(a, &coordinates, NULL));
  PetscCall(VecLoad(coordinates, viewer));
  PetscCall(MatNullSpaceCreateRigidBody(coordinates, &modes));
  PetscCall(MatSetNearNullSpace(a, modes));
  PetscCall(MatNullSpaceDestroy(&modes));
  PetscCall(VecDestroy(&coordinates));
  return 0;
}

static PetscErrorCode load(const char *file, PetscInt rows, int with_b, Mat *a, Vec *x, Vec *b) {
  int solid = with_b && getenv("PEER_SOLID") != NULL;
  PetscViewer viewer;
  PetscInt size;
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, file, FILE_MODE_READ, &viewer));
  PetscCall(MatCreate(PETSC_COMM_WORLD, a));
  PetscCall(MatSetSizes(*a, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetType(*a, MATAIJ));
  if (solid) PetscCall(MatSetBlockSize(*a, 3));
  PetscCall(MatLoad(*a, viewer));
  PetscCall(MatCreateVecs(*a, x, b));
  if (with_b) PetscCall(VecLoad(*b, viewer));
  if (solid) PetscCall(load_modes(viewer, *a));
  PetscCall(PetscViewerDestroy(&viewer));
  if (with_b) return 0;
  PetscCall(VecGetSize(*x, &size));
  PetscCall(VecSet(*x, 1 / sqrt((double)size)));
  PetscCall(MatMult(*a, *x, *b));
  return 0;
}

static PetscErrorCode configure(Mat a, const char *type, const char *preconditioner, PetscInt limit, KSP *ksp) {
  PC pc;
  PetscCall(KSPCreate(PETSC_COMM_WORLD, ksp));
  PetscCall(KSPSetOperators(*ksp, a, a));
  PetscCall(KSPSetType(*ksp, type));
  PetscCall(KSPGetPC(*ksp, &pc));
  /* Block Jacobi factors each rank's block by ILU(0) unless told otherwise. */
  PetscCall(PCSetType(pc, strcmp(preconditioner, "ilu0") == 0 ? PCBJACOBI : PCNONE));
  if (strcmp(type, KSPPIPELCG) == 0) {
    /* Our depth, and shifts for the spectrum of the five-point Laplacian. */
    PetscCall(PetscOptionsInsertString(NULL, "-ksp_pipelcg_pipel 2 -ksp_pipelcg_lmin 0 -ksp_pipelcg_lmax 8"));
    PetscCall(KSPSetFromOptions(*ksp));
  }
  if (strcmp(type + strlen(type) - 2, "cg") == 0) {
    /* The one norm that costs CG no further reduction. */
    PetscCall(KSPSetNormType(*ksp, KSP_NORM_NATURAL));
  } else {
    PetscCall(KSPSetPCSide(*ksp, PC_RIGHT));
  }
  PetscCall(KSPSetTolerances(*ksp, 1e-6, 0, 1e16, limit));
  PetscCall(KSPSetUp(*ksp));
  PetscCall(KSPSetUpOnBlocks(*ksp));
  return 0;
}

static PetscErrorCode time_solver(char **argv, int rank, double *seconds) {
  Mat a;
  Vec x, b;
  KSP ksp;
  int once = strcmp(argv[1], "solve") == 0;
  PetscCall(load(argv[2], atoi(argv[6 + rank]), 0, &a, &x, &b));
  PetscCall(configure(a, argv[3], argv[4], once ? 10000 : ITERATIONS_PER_SOLVE, &ksp));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  double start = MPI_Wtime();
  if (once) {
    KSPConvergedReason reason;
    PetscCall(KSPSolve(ksp, b, x));
    *seconds = MPI_Wtime() - start;
    PetscCall(KSPGetConvergedReason(ksp, &reason));
    PetscCheck(reason > 0, PETSC_COMM_WORLD, PETSC_ERR_NOT_CONVERGED, "the solve did not converge");
  } else {
    PetscCall(KSPMonitorSet(ksp, record, NULL, NULL));
    for (int more = 1; more;) {
      PetscCall(KSPSolve(ksp, b, x));
      more = MPI_Wtime() - start < atof(argv[5]);
      PetscCallMPI(MPI_Bcast(&more, 1, MPI_INT, 0, PETSC_COMM_WORLD));
    }
    PetscCheck(sample_count > 0, PETSC_COMM_WORLD, PETSC_ERR_NOT_CONVERGED, "no iteration was taken");
    *seconds = median();
  }
  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  PetscCall(MatDestroy(&a));
  return 0;
}

static const char *options_for(const char *preconditioner) {
  static const char *const known[][2] = {
      {"bjacobi", "-pc_type bjacobi"},
      {"gamg", "-pc_type gamg"},
      {"gamg-aggressive", "-pc_type gamg -pc_gamg_aggressive_coarsening 10"},
      {"boomeramg", "-pc_type hypre"},
      {"boomeramg-aggressive", "-pc_type hypre -pc_hypre_boomeramg_agg_nl 1 -pc_hypre_boomeramg_coarsen_type HMIS"
                               " -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4"}};
  for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
    if (strcmp(known[i][0], preconditioner) == 0) return known[i][1];
  }
  return "-pc_type unknown";
}

static PetscErrorCode time_whole(char **argv, int rank, double *seconds) {
  Mat a;
  Vec x, b;
  PetscCall(load(argv[2], atoi(argv[6 + rank]), 1, &a, &x, &b));
  PetscCall(PetscOptionsInsertString(NULL, options_for(argv[4])));
  if (strcmp(argv[3], KSPCG) == 0) PetscCall(MatSetOption(a, MAT_SPD, PETSC_TRUE));
  *seconds = 1e9;
  for (int repeat = 0; repeat <= atoi(argv[5]); repeat++) {
    KSP ksp;
    KSPConvergedReason reason;
    PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
    double start = MPI_Wtime();
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOperators(ksp, a, a));
    PetscCall(KSPSetType(ksp, argv[3]));
    PetscCall(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
    PetscCall(KSPSetTolerances(ksp, 1e-8, 0, 1e16, 2000));
    PetscCall(KSPSetFromOptions(ksp));
    PetscCall(KSPSolve(ksp, b, x));
    double taken = MPI_Wtime() - start;
    PetscCall(KSPGetConvergedReason(ksp, &reason));
    if (reason > 0 && taken < *seconds) *seconds = taken;
    PetscCall(KSPDestroy(&ksp));
  }
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  PetscCall(MatDestroy(&a));
  return 0;
}

int main(int argc, char **argv) {
  int rank, ranks;
  double seconds = 0;
  PetscCall(PetscInitialize(NULL, NULL, NULL, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  if (argc == 2 && strcmp(argv[1], "allreduce") == 0) {
    seconds = time_allreduce();
  } else {
    PetscCheck(argc == 6 + ranks, PETSC_COMM_WORLD, PETSC_ERR_USER, "see the usage at the top of petsc_peer.c");
    PetscCall((strcmp(argv[1], "whole") == 0 ? time_whole : time_solver)(argv, rank, &seconds));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.6e\n", seconds));
  return PetscFinalize();
}
