using Coterie.Algorithms.Explaining;
using Coterie.Engine.Budget;

namespace Coterie.Engine.Searches;

/// <summary>Puts the <see cref="SearchResult.Evidence"/> of one answer into names.</summary>
/// <param name="names">The name of each slot of <paramref name="members"/>. Those of the members are in name order.</param>
internal sealed class SearchExplainer(MemberGraph members, WidestPaths paths, string[] names)
{
    // In a message, a member's figures take as much room as this many characters.
    private const int CharactersPerMember = 16;

    /// <summary>The size of the evidence. It can grow with the square of the members, so counting stops past the limit.</summary>
    public long CountCharacters(long limit)
    {
        long characters = 0;
        for (int member = 0; member < members.Members && characters <= limit; member++)
        {
            characters += CharactersPerMember + names[member].Length + paths.PathTo(member).Sum(slot => names[slot].Length + 2L);
        }

        return characters;
    }

    public async ValueTask<MemberEvidence[]> ListAsync()
    {
        IEnumerable<int> all = Enumerable.Range(0, members.Members);
        await Reservation.GrowCurrentAsync(all.Sum(member => Footprint.OfEvidence(paths.LengthOf(member))));
        double[] scores = members.ScoreMembers();
        return [.. all.OrderByDescending(member => scores[member]).Select(Explain)];

        MemberEvidence Explain(int member, int place) => new(
            names[member],
            place + 1,
            scores[member],
            members.WeightsInside[member],
            members.WeightsOutside[member],
            Array.ConvertAll(paths.PathTo(member), slot => names[slot]));
    }
}
