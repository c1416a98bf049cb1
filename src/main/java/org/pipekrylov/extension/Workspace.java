package org.pipekrylov.extension;

/**
 * All that a method sees of its rank. It declares what it needs while it is constructed, and computes afterwards. The
 * plain vector operations are for starts and replacements; an iteration is faster with passes. Not for others to
 * implement.
 */
public interface Workspace {
    /**
     * {@return a new vector}
     *
     * @param name what formulas call it
     */
    Vector vector(String name);

    /**
     * {@return a vector for the preconditioned twin of another} Without a preconditioner it is that same vector, and
     * formulas do not assign it a second time.
     *
     * @param name what formulas call it
     * @param plain the vector that it is the inverse of M times
     */
    Vector hat(String name, Vector plain);

    /**
     * {@return a new reduction}
     *
     * @param names what formulas call its dot products, set apart by blanks
     */
    Reduction reduction(String names);

    /**
     * Lets several reductions be in flight at once, and not only one.
     *
     * @param reductions from 1 to 8
     */
    void keepInFlight(int reductions);

    /**
     * {@return a pass} Its formulas stand on lines of their own or between semicolons, and hold row by row, in order.
     *
     * <pre>
     * given alpha, omega          // the scalars that a run takes
     * let q = r - alpha * s       // a value that is not stored
     * r = q - omega * y           // a vector; also += and -=
     * rr = dot(r, r)              // this rank's share of a reduction's sum
     * </pre>
     *
     * @param formulas in vectors and sums that are already declared, with + - * / and parentheses
     * @throws IllegalArgumentException for a mistake, with its line
     */
    Pass pass(String formulas);

    /**
     * {@return the value of a parameter} Its user sets it with {@code --parameter} or the builder's {@code parameter},
     * and {@code sweep} compares a list of values.
     *
     * @param name what the user calls it
     * @param byDefault its value if the user gives none
     */
    double parameter(String name, double byDefault);

    /**
     * {@return the value of a parameter that is a whole number} Any other value is refused.
     *
     * @param name what the user calls it
     * @param byDefault its value if the user gives none
     */
    default int parameter(String name, int byDefault) {
        double value = parameter(name, (double) byDefault);
        if (value != (int) value) {
            throw new IllegalArgumentException("the parameter " + name + " must be a whole number, not " + value);
        }
        return (int) value;
    }

    /** Declares that the matrix must be symmetric. Any other is then refused, as it is for CG. */
    void requireSymmetric();

    /** Declares that the method applies transposes. The solver then stores the transposed matrix too. */
    void requireTranspose();

    /** {@return whether there is a preconditioner} */
    boolean preconditioned();

    /**
     * Multiplies by the matrix.
     *
     * @param x the vector to multiply
     * @param out another vector, which receives A x
     */
    void multiply(Vector x, Vector out);

    /**
     * Applies the preconditioner, or without one copies.
     *
     * @param x the vector to apply it to
     * @param out receives the inverse of M times x, and may be x
     */
    void precondition(Vector x, Vector out);

    /**
     * Applies the preconditioner and then the matrix.
     *
     * @param x the vector to apply them to
     * @param hat receives the inverse of M times x
     * @param out receives A times that
     */
    default void multiplyPreconditioned(Vector x, Vector hat, Vector out) {
        precondition(x, hat);
        multiply(hat, out);
    }

    /**
     * Multiplies by the transposed matrix, after {@link #requireTranspose}.
     *
     * @param x the vector to multiply
     * @param out another vector, which receives the product
     */
    void multiplyTransposed(Vector x, Vector out);

    /**
     * Applies the transposed preconditioner, after {@link #requireTranspose}, or without one copies.
     *
     * @param x the vector to apply it to
     * @param out receives the result, and may be x
     */
    void preconditionTransposed(Vector x, Vector out);

    /**
     * Sets a vector to zero.
     *
     * @param out that vector
     */
    void zero(Vector out);

    /**
     * Sets out to x.
     *
     * @param x what is copied
     * @param out receives it
     */
    void copy(Vector x, Vector out);

    /**
     * Sets out to a x.
     *
     * @param a the factor
     * @param x the vector to scale
     * @param out receives the result, and may be x
     */
    void scale(double a, Vector x, Vector out);

    /**
     * Sets out to x + a y.
     *
     * @param x one term
     * @param a the factor of the other
     * @param y the other
     * @param out receives the result, and may be x or y
     */
    void add(Vector x, double a, Vector y, Vector out);

    /**
     * Exchanges the contents of two vectors, at no cost.
     *
     * @param x one of them
     * @param y the other
     */
    void swap(Vector x, Vector y);
}
