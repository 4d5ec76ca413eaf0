using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cutting;

/// <summary>
/// Brandes's accumulation (2001) from sixteen sources at once, a lane each. A vertex is visited once for each distinct
/// distance from them. A path counts for an edge by how far along it the edge lies (Geisberger, Sanders and Schultes,
/// 2008). Its two directions then add up to 1, and a sample of sources does not overrate the edges beside them. One
/// thread owns it.
/// </summary>
internal sealed class PathCounter(CancellationToken cancellation)
{
    public const int BytesPerVertex =
        (4 * SourceVector.Count * sizeof(double)) + (2 * SourceVector.Count * sizeof(int)) + (3 * sizeof(int));

    // Paths multiply, so they are counted in a unit that leaves nearly the whole range of a double above it.
    private const double OnePath = 1e-280;
    private const double MostPaths = 1e280;

    private readonly List<int> _levelStarts = [];
    private double[] _lanes = [];
    private int[] _visits = [];
    private (int Seen, int Next, int Current)[] _masks = [];

    /// <summary>
    /// Adds, for each edge of a connected piece, these sources' part of its betweenness, times the scale and rounded
    /// down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Piece piece, ReadOnlySpan<int> sources, double scale, Span<long> sums)
    {
        int count = piece.Vertices;
        int length = checked(((4 * count) + 1) * SourceVector.Count);
        _lanes = _lanes.Length >= length ? _lanes : GC.AllocateUninitializedArray<double>(length, pinned: true);
        Span<SourceVector> all = SourceVector.Aligned(_lanes, 4 * count);
        Span<SourceVector> depths = all[..count];
        Span<SourceVector> paths = all.Slice(count, count);
        Span<SourceVector> credits = all.Slice(2 * count, count);
        Span<SourceVector> pending = all[(3 * count)..];
        all[..(3 * count)].Clear();
        Search(piece, sources, depths);
        for (int lane = 0; lane < sources.Length; lane++)
        {
            SourceVector.At(ref paths[sources[lane]], lane) = OnePath;
        }

        // A lane is 0 until its level is done, so the sum over all neighbours is that over those one level before.
        for (int depth = 1; depth < _levelStarts.Count - 1; depth++)
        {
            ReadOnlySpan<int> level = SumNeighbours(piece, depth, paths, pending);
            for (int i = 0; i < level.Length; i++)
            {
                paths[level[i]] += SourceVector.WhereEqual(depths[level[i]], SourceVector.All(depth), pending[i]);
            }
        }

        // A credit is what one path to the vertex earns from all targets at and beyond it, for each hop that it has made.
        for (int depth = _levelStarts.Count - 2; depth > 0; depth--)
        {
            ReadOnlySpan<int> level = SumNeighbours(piece, depth, credits, pending);
            for (int i = 0; i < level.Length; i++)
            {
                SourceVector credit = pending[i] + (SourceVector.All(1.0 / depth) / paths[level[i]]);
                credits[level[i]] += SourceVector.WhereEqual(depths[level[i]], SourceVector.All(depth), credit);
            }
        }

        Collect(piece.Ends, depths, paths, credits, scale, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Collect(
        int[] ends,
        Span<SourceVector> depths,
        Span<SourceVector> paths,
        Span<SourceVector> credits,
        double scale,
        Span<long> sums)
    {
        for (int vertex = 0; vertex < paths.Length; vertex++)
        {
            bool fits = paths[vertex].Sum() < MostPaths;
            if (!fits)
            {
                throw new JobRefusedException(
                    "Two vertices have more than 10^560 shortest paths between them, which is past the limit of girvan-newman; try leiden.",
                    overLimit: true);
            }

            paths[vertex] *= depths[vertex] + SourceVector.All(0.5);
        }

        for (int edge = 0; edge < sums.Length; edge++)
        {
            int one = ends[2 * edge];
            int other = ends[(2 * edge) + 1];
            SourceVector flow = SourceVector.WhereLess(depths[one], depths[other], paths[one] * credits[other])
                + SourceVector.WhereLess(depths[other], depths[one], paths[other] * credits[one]);
            sums[edge] += double.ConvertToIntegerNative<long>(flow.Sum() * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> SumNeighbours(Piece piece, int depth, ReadOnlySpan<SourceVector> values, Span<SourceVector> sums)
    {
        cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<int> level = _visits.AsSpan(_levelStarts[depth].._levelStarts[depth + 1]);
        for (int i = 0; i < level.Length; i++)
        {
            SourceVector sum = default;
            foreach (int neighbour in piece.Neighbours(level[i]))
            {
                sum += values[neighbour];
            }

            sums[i] = sum;
        }

        return level;
    }

    /// <summary>Searches breadth first with a bit for each source, and lists the vertices of each level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(Piece piece, ReadOnlySpan<int> sources, Span<SourceVector> depths)
    {
        Span<(int Seen, int Next, int Current)> masks = Scratch.Zeroed(ref _masks, piece.Vertices);
        Scratch.Reserve(ref _visits, (SourceVector.Count * piece.Vertices) + 1);
        int[] visits = _visits;
        int count = 0;
        foreach (int source in sources)
        {
            masks[source] = (1 << count, 0, 1 << count);
            visits[count] = source;
            count++;
        }

        _levelStarts.Clear();
        _levelStarts.Add(0);
        int start = 0;
        while (start < count)
        {
            int end = count;
            cancellation.ThrowIfCancellationRequested();
            _levelStarts.Add(end);
            foreach (int vertex in visits.AsSpan(start..end))
            {
                int arriving = masks[vertex].Current;
                foreach (int neighbour in piece.Neighbours(vertex))
                {
                    // A branch could not be predicted here. So the vertex is always written, and counted only if its
                    // mask goes from 0 to some bits.
                    ref (int Seen, int Next, int Current) mask = ref masks[neighbour];
                    int before = mask.Next;
                    int after = before | (arriving & ~mask.Seen);
                    mask.Next = after;
                    visits[count] = neighbour;
                    count += ((before - 1) & -after) >>> 31;
                }
            }

            double depth = _levelStarts.Count - 1;
            foreach (int vertex in visits.AsSpan(end..count))
            {
                int fresh = masks[vertex].Next;
                masks[vertex] = (masks[vertex].Seen | fresh, 0, fresh);
                for (; fresh != 0; fresh &= fresh - 1)
                {
                    SourceVector.At(ref depths[vertex], BitOperations.TrailingZeroCount(fresh)) = depth;
                }
            }

            start = end;
        }
    }
}
