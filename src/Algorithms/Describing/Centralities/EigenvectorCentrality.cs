using System.Runtime.Intrinsics;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// Eigenvector centrality (Bonacich, 1972), by locally optimal conjugate gradients (Knyazev, 2001), which also settle
/// on chains and two-mode graphs.
/// <para>Objective: the leading eigenvector of the weighted adjacency matrix, scaled so that its largest entry is 1.
/// Without edges, all are 1.</para>
/// <para>Guarantees: the residual is under 10⁻¹² of the eigenvalue, if it has settled. Of a community in pieces, only
/// the densest pieces score.</para>
/// <para>Cost: a scan of the edges for each step. That is tens of steps in a social graph, and a few for each member of
/// a chain.</para>
/// </summary>
internal static class EigenvectorCentrality
{
    private const double Tolerance = 1e-12;
    private const long WorkAllowed = 500_000_000;
    private const int StepsAlwaysAllowed = 300;
    private const int JacobiSweeps = 8;

    // A rotation by a smaller angle changes no digit of a step, even of one as short as the tolerance.
    private const double Negligible = 1e-40;

    public static double[] Of(CommunitySubgraph graph, out bool settled)
    {
        Direction best = new(graph.Count);
        Direction residual = new(graph.Count);
        Direction lastStep = new(graph.Count);
        Array.Fill(best.Vector, 1);
        double scale = graph.Strengths.ToArray().Max();
        settled = true;
        if (scale == 0)
        {
            return best.Vector;
        }

        AdjacencyMatrix matrix = new(graph);
        best.FindImage(matrix, scale);
        for (long left = Math.Max(StepsAlwaysAllowed, WorkAllowed / (graph.Arcs + (20L * graph.Count))); left > 0; left--)
        {
            best.Normalise();
            double value = Dot(best.Vector, best.Image);
            best.Image.CopyTo(residual.Vector, 0);
            Combine(residual.Vector, 1, best.Vector, -value);
            settled = Math.Sqrt(Dot(residual.Vector, residual.Vector)) <= Tolerance * value;
            if (settled)
            {
                break;
            }

            residual.FindImage(matrix, scale);
            residual.MakeOrthonormalTo(best);
            lastStep.MakeOrthonormalTo(best, residual);
            double[] mix = LeadingEigenvector(Project(best, residual, lastStep, value));
            lastStep.CombineWith(mix[2], residual, mix[1]);
            best.CombineWith(mix[0], lastStep, 1);
        }

        double largest = best.Vector.Max(Math.Abs);
        return Array.ConvertAll(best.Vector, entry => Math.Abs(entry) / largest);
    }

    /// <summary>The matrix within three orthonormal directions, less the first one's own value.</summary>
    private static double[][] Project(Direction first, Direction second, Direction third, double shift)
    {
        // One pass takes all five products, as the processor can then work on them side by side.
        double secondFirst = 0, secondSecond = 0, thirdFirst = 0, thirdSecond = 0, thirdThird = 0;
        for (int i = 0; i < first.Vector.Length; i++)
        {
            secondFirst += second.Vector[i] * first.Image[i];
            secondSecond += second.Vector[i] * second.Image[i];
            thirdFirst += third.Vector[i] * first.Image[i];
            thirdSecond += third.Vector[i] * second.Image[i];
            thirdThird += third.Vector[i] * third.Image[i];
        }

        return
        [
            [0, secondFirst, thirdFirst],
            [secondFirst, secondSecond - shift, thirdSecond],
            [thirdFirst, thirdSecond, thirdThird - shift],
        ];
    }

    /// <summary>Of a symmetric 3 × 3 matrix, by Jacobi's rotations.</summary>
    private static double[] LeadingEigenvector(double[][] matrix)
    {
        double[][] vectors = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        for (int turn = 0; turn < 3 * JacobiSweeps; turn++)
        {
            int p = turn % 3;
            int q = (turn + 1) % 3;
            if (Math.Abs(matrix[p][q]) <= Negligible * Math.Abs(matrix[q][q] - matrix[p][p]))
            {
                continue;
            }

            (double sin, double cos) = Rotation(matrix[p][p], matrix[q][q], matrix[p][q]);
            for (int i = 0; i < 3; i++)
            {
                Rotate(ref matrix[p][i], ref matrix[q][i], sin, cos);
                Rotate(ref vectors[p][i], ref vectors[q][i], sin, cos);
            }

            for (int i = 0; i < 3; i++)
            {
                Rotate(ref matrix[i][p], ref matrix[i][q], sin, cos);
            }
        }

        return vectors[Enumerable.Range(0, 3).MaxBy(i => matrix[i][i])];
    }

    /// <summary>
    /// The rotation that makes a symmetric 2 × 2 matrix diagonal. It uses square roots and no trigonometry, because they give
    /// the same bits on every machine.
    /// </summary>
    private static (double Sin, double Cos) Rotation(double first, double second, double offDiagonal)
    {
        double cotangentOfTwice = (second - first) / (2 * offDiagonal);
        double cosecantOfTwice = Math.Sqrt(1 + (cotangentOfTwice * cotangentOfTwice));
        double tan = Math.CopySign(1, cotangentOfTwice) / (Math.Abs(cotangentOfTwice) + cosecantOfTwice);
        double cos = 1 / Math.Sqrt(1 + (tan * tan));
        return (tan * cos, cos);
    }

    private static void Rotate(ref double first, ref double second, double sin, double cos)
    {
        double rotated = (cos * first) - (sin * second);
        second = (sin * first) + (cos * second);
        first = rotated;
    }

    private static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    private static void Combine(double[] into, double kept, double[] other, double added)
    {
        int i = 0;
        for (; i <= into.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            ((kept * Vector256.Create(into, i)) + (added * Vector256.Create(other, i))).CopyTo(into, i);
        }

        for (; i < into.Length; i++)
        {
            into[i] = (kept * into[i]) + (added * other[i]);
        }
    }

    private static void Divide(double[] vector, double divisor)
    {
        int i = 0;
        for (; i <= vector.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            (Vector256.Create(vector, i) / divisor).CopyTo(vector, i);
        }

        for (; i < vector.Length; i++)
        {
            vector[i] /= divisor;
        }
    }

    /// <summary>
    /// A vector with its product by the matrix, which follows every change so that a step needs only one new product.
    /// </summary>
    private sealed class Direction(int length)
    {
        // What is left of a direction that the others nearly span is rounding error.
        private const double LeastRemainder = 1e-8;

        public double[] Vector { get; } = new double[length];

        public double[] Image { get; } = new double[length];

        /// <param name="scale">What the matrix is divided by.</param>
        public void FindImage(AdjacencyMatrix matrix, double scale)
        {
            matrix.Multiply(Vector, Image);
            Divide(Image, scale);
        }

        public void CombineWith(double kept, Direction other, double added)
        {
            Combine(Vector, kept, other.Vector, added);
            Combine(Image, kept, other.Image, added);
        }

        public void Normalise(double leastSquare = 0)
        {
            double square = Dot(Vector, Vector);
            double factor = square > leastSquare ? 1 / Math.Sqrt(square) : 0;
            CombineWith(factor, this, 0);
        }

        public void MakeOrthonormalTo(params ReadOnlySpan<Direction> others)
        {
            double square = Dot(Vector, Vector);
            foreach (Direction other in others)
            {
                CombineWith(1, other, -Dot(Vector, other.Vector));
            }

            Normalise(LeastRemainder * square);
        }
    }
}
