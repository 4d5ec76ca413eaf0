using System.Runtime.CompilerServices;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>The labels that each vertex may take in a refinement: those of its community's members, which form a range.</summary>
/// <param name="starts">The first label of each community, and the end of the last.</param>
internal sealed class AllowedLabels(int[] communities, int[] starts)
{
    public LabelRange this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int first = starts[communities[vertex]];
            return new(first, starts[communities[vertex] + 1] - first);
        }
    }
}
