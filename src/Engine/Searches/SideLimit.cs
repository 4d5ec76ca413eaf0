using Coterie.Engine.Names;

namespace Coterie.Engine.Searches;

/// <summary>Limits a search's answer to one side. The search itself needs both, since every edge goes between them.</summary>
internal static class SideLimit
{
    public static SearchResult LimitedTo(this SearchResult result, GraphSide side)
    {
        string[] members = [.. result.Members.Where(side.Holds)];
        IEnumerable<MemberEvidence>? evidence = result.Evidence?.Where(member => side.Holds(member.Vertex));
        return result with
        {
            Side = side.Name,
            Size = members.Length,
            Members = members,
            Evidence = evidence?.Select((member, place) => member with { Rank = place + 1 }).ToArray(),
        };
    }
}
