using Coterie.Algorithms.Measures;

namespace Coterie.Engine.Comparing;

/// <summary>What is left of a result on the vertices that the other result has too.</summary>
internal sealed class SharedPart
{
    private readonly NumberedCommunity[] _left;

    /// <param name="isOwn">For each vertex, whether this result has it.</param>
    /// <param name="isInOther">For each vertex, whether the other result has it.</param>
    public SharedPart(ComparedLevel level, bool[] isOwn, bool[] isInOther)
    {
        Func<int, bool> isShared = vertex => isInOther[vertex];
        _left = [.. level.Communities.Where(community => community.Members.Any(isShared))];
        Communities = new(_left.Select(community => community.Members.Where(isShared)));

        int[][] alone = [.. level.Unassigned.Distinct().Where(IsAlone).Select(vertex => new[] { vertex })];
        Everyone = alone.Length == 0 ? Communities : new([.. Communities.Sets, .. alone]);
        Summary = new(level.Level, _left.Length, alone.Length, LeftOut: isOwn.AsSpan().Count(true) - Everyone.Vertices);

        bool IsAlone(int vertex) => isShared(vertex) && !Communities.Holds(vertex);
    }

    public SetFamily Communities { get; }

    /// <summary>The communities, and each unassigned vertex as one of its own.</summary>
    public SetFamily Everyone { get; }

    public ComparedResult Summary { get; }

    public int SizeOf(int place) => Communities.Sets[place].Length;

    public ComparedCommunity Describe(int place) => new(_left[place].Id, SizeOf(place)) { Label = _left[place].Label };
}
