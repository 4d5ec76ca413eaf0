namespace Coterie.Algorithms.Global.Results;

/// <summary>The communities of one level, by falling size and then by first member. Members are in rising order.</summary>
public abstract class CommunityList
{
    public abstract int Count { get; }

    /// <summary>The vertices in no community, in rising order.</summary>
    public virtual int[] Unassigned => [];

    /// <summary>The memory that it holds beyond its grouping's.</summary>
    public abstract long Bytes { get; }

    public abstract ReadOnlySpan<int> this[int community] { get; }

    /// <summary>In rising order.</summary>
    public abstract int[] CommunitiesOf(int vertex);

    /// <summary>Its place in the list of the whole level, by which its figures and its description are found.</summary>
    public virtual int PlaceInLevel(int community) => community;

    /// <summary>What users call a community: its place in the list, unless it keeps the id that an earlier result gave it.</summary>
    public virtual int IdOf(int community) => community;

    /// <summary>How strongly each member belongs. Empty where the method does not say.</summary>
    public virtual ReadOnlySpan<double> Strengths(int community) => [];

    /// <summary>The chance that the community links two of its members, where the method says.</summary>
    public virtual double? Probability(int community) => null;

    /// <summary>For each member, how surely the runs of a consensus put it with the others, from 0 to 1. Otherwise empty.</summary>
    public virtual ReadOnlySpan<double> Confidences(int community) => [];

    /// <summary>How closely the runs of a consensus found this very community, from 0 to 1.</summary>
    public virtual double? Stability(int community) => null;
}
