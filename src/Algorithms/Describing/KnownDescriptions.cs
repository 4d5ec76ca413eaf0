using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Describing;

/// <summary>The descriptions of large communities, kept because a community often passes unchanged from one level to the next.</summary>
internal sealed class KnownDescriptions
{
    // Smaller ones are many, and cheap to describe again.
    private const int FewestMembers = 32;

    private readonly Dictionary<(int First, int Size), Known> _known = [];

    /// <param name="samples">How many members are sources of shortest paths. More give another estimate.</param>
    public Description? Find(ReadOnlySpan<int> members, int samples)
    {
        if (members.Length < FewestMembers || !_known.TryGetValue((members[0], members.Length), out Known known))
        {
            return null;
        }

        bool isSame = known.Sources == Math.Min(samples, members.Length) && members.SequenceEqual(known.Level[known.Community]);
        return isSame ? known.Description : null;
    }

    public void Add(CommunityList level, Description[] descriptions, int samples)
    {
        for (int community = 0; community < level.Count; community++)
        {
            ReadOnlySpan<int> members = level[community];
            if (members.Length >= FewestMembers)
            {
                _known[(members[0], members.Length)] = new(level, community, Math.Min(samples, members.Length), descriptions[community]);
            }
        }
    }

    private readonly record struct Known(CommunityList Level, int Community, int Sources, Description Description);
}
