using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>Limits the work on the first level to some vertices, for a pass that starts from a good partition.</summary>
/// <param name="Unstable">The vertices that local moving visits first.</param>
/// <param name="Refined">The vertices that the refinement visits, so that their communities can split.</param>
/// <param name="SplitsComponents">Whether a community that is not refined is still split into its connected components.</param>
internal sealed record Focus(ulong[] Unstable, ulong[] Refined, bool SplitsComponents)
{
    public int RefinedCount => Bits.Count(Refined);

    /// <summary>Splits each community in two parts, the refined members and the others, each labelled by its first vertex.</summary>
    public int[] SeparateRefined(int[] communities)
    {
        int[] firstRefined = LargeArrays.Cleared<int>(communities.Length);
        int[] firstOther = LargeArrays.Cleared<int>(communities.Length);
        int[] parts = LargeArrays.Uninitialized<int>(communities.Length);
        for (int vertex = 0; vertex < parts.Length; vertex++)
        {
            int[] firstVertices = Bits.Has(Refined, vertex) ? firstRefined : firstOther;
            parts[vertex] = Labels.KeepFirst(ref firstVertices[communities[vertex]], vertex);
        }

        return parts;
    }

    /// <summary>Gives each vertex that is not refined the label of the first vertex of its part.</summary>
    public void JoinUnrefined(int[] labels, int[] firstOfPart)
    {
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (!Bits.Has(Refined, vertex))
            {
                labels[vertex] = labels[firstOfPart[vertex]];
            }
        }
    }
}
