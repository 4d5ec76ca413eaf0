using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>Two clusters that become one. As in SciPy, clusters below n are the vertices, and cluster n + i is what join i makes.</summary>
public readonly record struct Join(int First, int Second);

/// <summary>
/// Level 0 has every vertex alone, and level i is what the first i joins make. The last level has a community for each component.
/// </summary>
/// <param name="figures">One more than there are joins.</param>
public sealed class Dendrogram(Join[] joins, LevelFigures[] figures, int chosenLevel) : Grouping
{
    public IReadOnlyList<Join> Joins => joins;

    public int Vertices => (int)figures[0].Communities;

    public override IReadOnlyList<LevelFigures> Figures => figures;

    public override int ChosenLevel => chosenLevel;

    /// <summary>Each vertex's community, numbered in the order of their first vertices.</summary>
    public int[] LabelsAt(int level)
    {
        int[] top = ClustersAt(level);
        Labels.Renumber(top);
        return top[..Vertices];
    }

    /// <summary>For each vertex, and each cluster that the joins up to a level make, the largest cluster that holds it there.</summary>
    internal int[] ClustersAt(int level)
    {
        int[] top = Labels.Singletons(Vertices + level);
        for (int join = level - 1; join >= 0; join--)
        {
            top[joins[join].First] = top[Vertices + join];
            top[joins[join].Second] = top[Vertices + join];
        }

        return top;
    }

    public override CommunityList At(int level) => new PartitionList(LabelsAt(level), Vertices - level);

    public override void Save(Bundle bundle, string prefix = "")
    {
        bundle.Set(prefix + "dendrogram", figures);
        bundle.Set(prefix + "dendrogram/joins", joins);
        bundle.SetValue(prefix + "dendrogram/chosen", chosenLevel);
    }

    public static Dendrogram? Load(Bundle bundle, string prefix) => bundle.Get<LevelFigures>(prefix + "dendrogram") is { } levels
        ? new(bundle.Get<Join>(prefix + "dendrogram/joins")!, levels, bundle.GetValue(prefix + "dendrogram/chosen", 0))
        : null;
}
