using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Merging;

/// <summary>
/// Each community's pair of the highest gain. As a community grows, the gains of all its pairs fall, each along a
/// straight line. So they play in a kinetic tournament (Basch, Guibas and Hershberger, 1997): a match notes the volume
/// at which its loser may overtake, and is played again only then. Without that, each step of a large community would
/// cost a scan of all its pairs.
/// </summary>
/// <param name="volumes">Call <see cref="Advance(int)"/> after raising one.</param>
internal sealed class KineticTournaments(CommunityPair[] pairs, long[] volumes, long totalVolume, long seed)
{
    // A match is replayed a little early, which makes up for the rounding of its expiry. Winners are always decided exactly.
    private const double Early = 1 - 1e-6;

    // A tree is a binary heap in an array: the root is at 1, and the leaves, or slots, fill the second half. Free slots form
    // a list whose head is at 0. Each holds the bitwise complement of the next one's place, and the last holds ~0.
    private readonly TournamentNode[]?[] _trees = new TournamentNode[volumes.Length][];

    /// <summary>Negative if the community owns no pair.</summary>
    public int Winner(int community) => _trees[community] is { } tree ? tree[1].Winner : -1;

    /// <summary>ΔQ times half the square of the whole volume. Too high if the other end has grown, and never too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 Gain(in CommunityPair pair) =>
        Math.BigMul(pair.Weight, totalVolume) - Math.BigMul(volumes[pair.Owner], pair.OtherVolume);

    /// <summary>The higher wins a tie. No two edges have the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong TieBreak(in CommunityPair pair) => SplitMix.Hash(seed, pair.Edge);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int pair)
    {
        int owner = pairs[pair].Owner;
        TournamentNode[] tree = _trees[owner] is { } roomy && roomy[0].Winner != ~0 ? roomy : Grow(owner);
        int place = ~tree[0].Winner;
        tree[0] = tree[place];
        tree[place] = new(pair, float.PositiveInfinity);
        pairs[pair].Slot = place - (tree.Length / 2);
        Replay(pair);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int pair)
    {
        TournamentNode[] tree = _trees[pairs[pair].Owner]!;
        Free(tree, (tree.Length / 2) + pairs[pair].Slot);
        Replay(pair);
    }

    /// <summary>Plays the matches above a pair that has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replay(int pair)
    {
        TournamentNode[] tree = _trees[pairs[pair].Owner]!;
        long volume = volumes[pairs[pair].Owner];
        for (int place = ((tree.Length / 2) + pairs[pair].Slot) / 2; place > 0; place /= 2)
        {
            TournamentNode before = tree[place];
            TournamentNode now = Play(tree, place, volume);
            if (now.Winner != pair && now.Winner == before.Winner && now.Expiry == before.Expiry)
            {
                break;
            }

            tree[place] = now;
        }
    }

    /// <summary>Plays again the matches that have expired at the community's present volume.</summary>
    public void Advance(int community)
    {
        if (_trees[community] is { } tree)
        {
            Advance(tree, 1, volumes[community]);
        }
    }

    public void Drop(int community) => _trees[community] = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Free(TournamentNode[] tree, int place)
    {
        tree[place] = tree[0];
        tree[0] = new(~place, float.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(TournamentNode[] tree, int place, long volume)
    {
        if (tree[place].Expiry <= volume)
        {
            Advance(tree, 2 * place, volume);
            Advance(tree, (2 * place) + 1, volume);
            tree[place] = Play(tree, place, volume);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TournamentNode[] Grow(int community)
    {
        TournamentNode[] full = _trees[community] ?? [];
        TournamentNode[] tree = new TournamentNode[Math.Max(8, 2 * full.Length)];
        tree.AsSpan().Fill(new(~0, float.PositiveInfinity));

        // The full tree becomes the left half, round by round.
        for (int width = 1; width < full.Length; width *= 2)
        {
            full.AsSpan(width, width).CopyTo(tree.AsSpan(2 * width));
        }

        for (int place = tree.Length - 1; place >= (tree.Length + full.Length) / 2; place--)
        {
            Free(tree, place);
        }

        tree[1] = Play(tree, 1, volumes[community]);
        _trees[community] = tree;
        return tree;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TournamentNode Play(TournamentNode[] tree, int place, long volume)
    {
        TournamentNode left = tree[2 * place];
        TournamentNode right = tree[(2 * place) + 1];
        float expiry = float.MinNative(left.Expiry, right.Expiry);
        if ((left.Winner | right.Winner) < 0)
        {
            return new(Math.Max(-1, Math.Max(left.Winner, right.Winner)), expiry);
        }

        ref CommunityPair one = ref pairs[left.Winner];
        ref CommunityPair other = ref pairs[right.Winner];
        long heavier = one.Weight - other.Weight;
        long steeper = one.OtherVolume - other.OtherVolume;
        Int128 lead = Math.BigMul(heavier, totalVolume) - Math.BigMul(steeper, volume);
        bool leftWins = lead == 0 ? TieBreak(one) > TieBreak(other) : Int128.IsPositive(lead);
        if (leftWins ? steeper > 0 : steeper < 0)
        {
            expiry = float.MinNative(expiry, (float)(Early * heavier * totalVolume / steeper));
        }

        return new(leftWins ? left.Winner : right.Winner, expiry);
    }

    /// <param name="Winner">The winner, or a negative number.</param>
    /// <param name="Expiry">The least volume at which this match or one below it may end otherwise.</param>
    private readonly record struct TournamentNode(int Winner, float Expiry);
}
