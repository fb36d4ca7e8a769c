/* Radiation's force and work on one small cell, against the same in Cartesian coordinates, where
 * there are no curvature terms to get wrong. */
#include "numeric.h"

#include "physics/radiation/force.h"

static const double R = 0.7, PHI = 0.9, H = 1e-4, ENERGY_HERE = 2.0;

/* About the cell's centre, u = u0 + strain x and E = ENERGY_HERE + gradient . x. */
typedef struct {
    double u0[3], strain[3][3], gradient[3];
} Flow;

typedef struct {
    double energy, r, phi, z;
} Sample;

static Sample sample(const Flow *flow, double dr, double dphi, double dz) {
    const double c = cos(PHI + dphi), s = sin(PHI + dphi);
    const double x[3] = {(R + dr) * c - R * cos(PHI), (R + dr) * s - R * sin(PHI), dz};
    double u[3], energy = ENERGY_HERE;
    for (int i = 0; i < 3; i++) {
        const double *row = flow->strain[i];
        u[i] = flow->u0[i] + row[0] * x[0] + row[1] * x[1] + row[2] * x[2];
        energy += flow->gradient[i] * x[i];
    }
    return (Sample){energy, u[0] * c + u[1] * s, u[1] * c - u[0] * s, u[2]};
}

#define ON_FACES(q)                                                                                \
    { f[0].q, f[1].q, f[2].q, f[3].q, f[4].q, f[5].q }

static CellShape small_cell(void) {
    return (CellShape){
        R, 1 / R, 1 / H, 1 / H, (R - H / 2) / (R * H), (R + H / 2) / (R * H), 1 / (R * H)};
}

static FaceMeans means_of(const Flow *flow) {
    const Sample f[] = {sample(flow, -H / 2, 0, 0), sample(flow, H / 2, 0, 0),
                        sample(flow, 0, -H / 2, 0), sample(flow, 0, H / 2, 0),
                        sample(flow, 0, 0, -H / 2), sample(flow, 0, 0, H / 2)};
    return (FaceMeans){ON_FACES(energy), ON_FACES(r), ON_FACES(phi), ON_FACES(z)};
}

static RadiationSource source_of(const Flow *flow, double opacity) {
    const Sample here = sample(flow, 0, 0, 0);
    const CellShape cell = small_cell();
    const FaceMeans on = means_of(flow);
    const Radiation rad = {.limited = 1.0};
    const Vector gradient = face_gradient(cell, on.energy);
    const double theta = cell_steepness(rad, gradient, here.energy, opacity);
    return radiation_source(rad, cell, on, here.energy, opacity, (Vector){here.r, here.phi, here.z},
                            (Light){gradient, theta, flux_limiter(theta), 1.0});
}

static Flow random_flow(uint64_t *seed) {
    Flow flow;
    for (int i = 0; i < 3; i++) {
        flow.u0[i] = uniform(seed, -1, 1);
        flow.gradient[i] = uniform(seed, -1, 1);
        for (int j = 0; j < 3; j++)
            flow.strain[i][j] = uniform(seed, -1, 1);
    }
    return flow;
}

static void any_linear_flow_gets_the_cartesian_answer(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Flow flow = random_flow(&seed);
        const double *g = flow.gradient, size = hypot(g[0], hypot(g[1], g[2]));
        const double theta = decades(&seed, -4, 4);
        const double limiter = (1 / tanh(theta) - 1 / theta) / theta;
        const double f = limiter + squared(limiter * theta);
        double stress_work = 0.0, force_work = 0.0;
        for (int i = 0; i < 3; i++) {
            force_work -= limiter * g[i] * flow.u0[i];
            for (int j = 0; j < 3; j++)
                stress_work += ENERGY_HERE / 2 * flow.strain[i][j] *
                               ((1 - f) * (i == j) + (3 * f - 1) * g[i] * g[j] / (size * size));
        }
        const RadiationSource source = source_of(&flow, size / (theta * ENERGY_HERE));
        assert_within(source.to_radiation, -stress_work, 1e-6);
        /* In thick gas, the flux form differs by the anisotropy, of order theta^2. */
        assert_within(source.to_gas, force_work, 1e-6 + (theta < 2e-2 ? theta * theta : 0.0));
        assert_within(source.force.r, -limiter * (g[0] * cos(PHI) + g[1] * sin(PHI)), 1e-6);
        assert_within(source.force.phi, -limiter * (g[1] * cos(PHI) - g[0] * sin(PHI)), 1e-6);
        assert_within(source.force.z, -limiter * g[2], 1e-6);
    }
}

static void rigid_rotation_does_no_work_on_a_beam(void **state) {
    (void)state;
    const Flow flow = {{-R * sin(PHI), R * cos(PHI), 0}, {{0, -1, 0}, {1, 0, 0}}, {1, 0.2, 0.5}};
    assert_within(source_of(&flow, 1e-9).to_radiation, 0.0, 1e-10);
}

static void uniform_radiation_has_a_third_of_its_energy_as_pressure(void **state) {
    (void)state;
    const Flow flow = {.strain = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    assert_relative(source_of(&flow, 1e-9).to_radiation, -ENERGY_HERE, 1e-7);
}

/* With the gas on each face holding that share of the flow's radiation. */
static double trapped_work_of(const Flow *flow, double share) {
    const FaceMeans on = means_of(flow);
    const Around e = on.energy;
    const Around flux = {share * e.inner * on.u_r.inner,     share * e.outer * on.u_r.outer,
                         share * e.behind * on.u_phi.behind, share * e.ahead * on.u_phi.ahead,
                         share * e.lower * on.u_z.lower,     share * e.upper * on.u_z.upper};
    return trapped_work(small_cell(), on, flux, ENERGY_HERE);
}

static void trapped_radiation_works_as_a_pressure_in_any_smooth_flow(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Flow flow = random_flow(&seed);
        const double expansion = flow.strain[0][0] + flow.strain[1][1] + flow.strain[2][2];
        assert_within(trapped_work_of(&flow, 1.0), ENERGY_HERE / 3 * expansion, 1e-6);
    }
}

static void a_vacuum_that_falls_in_from_all_sides_compresses_nothing(void **state) {
    (void)state;
    const Flow flow = {.strain = {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}};
    assert_relative(trapped_work_of(&flow, 1.0), -ENERGY_HERE, 1e-6);
    assert_within(trapped_work_of(&flow, 1e-12), 0.0, 1e-10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_linear_flow_gets_the_cartesian_answer),
        cmocka_unit_test(rigid_rotation_does_no_work_on_a_beam),
        cmocka_unit_test(uniform_radiation_has_a_third_of_its_energy_as_pressure),
        cmocka_unit_test(trapped_radiation_works_as_a_pressure_in_any_smooth_flow),
        cmocka_unit_test(a_vacuum_that_falls_in_from_all_sides_compresses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
