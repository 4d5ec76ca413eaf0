using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Results;

/// <summary>The weights of a level's communities by label, as whole numbers.</summary>
/// <param name="Volumes">The sum of the members' strengths.</param>
/// <param name="Cuts">The weight of the edges that leave the community.</param>
/// <param name="Scale">The whole number that stands for a stored weight of 1.</param>
public sealed record LevelWeights(long[] Volumes, long[] Cuts, double Scale)
{
    internal PackedWeights Pack() => new(Varints.Pack(Volumes), Varints.Pack(Cuts), Scale);
}

/// <summary>The same in a few bytes for each community.</summary>
internal sealed record PackedWeights(byte[] Volumes, byte[] Cuts, double Scale)
{
    public LevelWeights Unpack() => new(Varints.Unpack(Volumes), Varints.Unpack(Cuts), Scale);
}
