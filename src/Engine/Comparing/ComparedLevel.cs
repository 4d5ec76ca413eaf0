namespace Coterie.Engine.Comparing;

/// <summary>One level of a result. Its vertices are numbered from 0, in the same way as those that it is compared with.</summary>
public sealed record ComparedLevel(int? Level, IReadOnlyList<NumberedCommunity> Communities, int[] Unassigned)
{
    internal IEnumerable<int> Vertices => Communities.SelectMany(community => community.Members).Concat(Unassigned);
}

/// <param name="Label">As <see cref="ComparedCommunity.Label"/>.</param>
public readonly record struct NumberedCommunity(int Id, string? Label, int[] Members);
