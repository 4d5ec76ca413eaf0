using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>What modularity at any resolution follows from. The shares are NaN where it is undefined.</summary>
/// <param name="Inside">The share of all weight that lies inside communities.</param>
/// <param name="Expected">The share that would, with the edges rewired at random.</param>
public readonly record struct LevelFigures(long Communities, double Inside, double Expected)
{
    public double Modularity(double resolution) => Inside - (resolution * Expected);
}

/// <summary>What a job finds: the communities of the whole graph at one or more levels, the finest first.</summary>
public abstract class Grouping
{
    public abstract IReadOnlyList<LevelFigures> Figures { get; }

    /// <summary>The level that the method gives as its answer.</summary>
    public virtual int ChosenLevel => Figures.Count - 1;

    /// <summary>The grouping that <see cref="Save"/> has put in.</summary>
    public static Grouping Load(Bundle bundle) =>
        Hierarchy.Load(bundle, "") ?? Dendrogram.Load(bundle, "") ?? (Grouping?)Cover.Load(bundle, "")
        ?? throw new InvalidDataException("holds no communities");

    public abstract CommunityList At(int level);

    public abstract void Save(Bundle bundle, string prefix = "");
}
