using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drn.Lab.Networks.Ideal;

/// <summary>
/// The weights into each node, without the zeros, applied to a batch of rows at once. Half of a trained or compiled
/// network's conductances are open, and each weight that is read serves the whole batch.
/// </summary>
internal sealed class Coupling
{
    /// <summary>The vectors that hold one node's voltage in every row of a batch.</summary>
    public const int Width = 8;

    private readonly (int[] From, double[] Weights)[] _into;

    /// <param name="weight">By source, then node.</param>
    public Coupling(int sources, int nodes, Func<int, int, double> weight)
    {
        _into = new (int[], double[])[nodes];
        (int[] from, double[] weights) = (new int[sources], new double[sources]);
        for (int node = 0; node < nodes; node++)
        {
            int count = 0;
            for (int source = 0; source < sources; source++)
            {
                (from[count], weights[count]) = (source * Width, weight(source, node));
                count += weights[count] == 0 ? 0 : 1;
            }

            _into[node] = (from[..count], weights[..count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddInto(int node, ReadOnlySpan<Vector<double>> sources, Span<Vector<double>> sums)
    {
        (int[] from, double[] weights) = _into[node];

        // Separate locals stay in registers.
        Vector<double> s0 = sums[0], s1 = sums[1], s2 = sums[2], s3 = sums[3], s4 = sums[4], s5 = sums[5], s6 = sums[6], s7 = sums[7];
        for (int entry = 0; entry < from.Length; entry++)
        {
            var weight = new Vector<double>(weights[entry]);
            ReadOnlySpan<Vector<double>> volts = sources.Slice(from[entry], Width);
            s0 = Vector.MultiplyAddEstimate(weight, volts[0], s0);
            s1 = Vector.MultiplyAddEstimate(weight, volts[1], s1);
            s2 = Vector.MultiplyAddEstimate(weight, volts[2], s2);
            s3 = Vector.MultiplyAddEstimate(weight, volts[3], s3);
            s4 = Vector.MultiplyAddEstimate(weight, volts[4], s4);
            s5 = Vector.MultiplyAddEstimate(weight, volts[5], s5);
            s6 = Vector.MultiplyAddEstimate(weight, volts[6], s6);
            s7 = Vector.MultiplyAddEstimate(weight, volts[7], s7);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (s0, s1, s2, s3, s4, s5, s6, s7);
    }
}
