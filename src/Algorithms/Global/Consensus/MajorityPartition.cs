using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Consensus;

/// <summary>
/// The partition that several runs agree on. The affinity of two sets is the share of their pairs that a run puts together, on average.
/// <para>It starts from the pieces that a few runs all keep whole. Then, in turns, communities with an affinity of over two thirds
/// merge, and each vertex goes to the community with which its affinity is highest.</para>
/// <para>The graph is not needed, so every worker finds the same partition by itself. A turn costs O(vertices × runs).</para>
/// </summary>
internal sealed class MajorityPartition(WorkerThreads threads, int[][] runs, int? maxSize)
{
    // Many affinities are near a half, so chance would decide too many mergers there.
    private const double ClearMajority = 2.0 / 3;
    private const int RunsThatCutPieces = 10;
    private const int MostTurns = 12;

    // Only the communities that have most of a cluster are candidates, or runs that agree on nothing would take quadratic time.
    private const int CandidatesPerCluster = 8;

    private int[] _labels = [];
    private long[] _sizes = [];
    private RunOverlaps[] _overlaps = [];

    public int[] Find()
    {
        _labels = [.. runs[0]];
        foreach (int[] run in runs.Take(RunsThatCutPieces).Skip(1))
        {
            Dictionary<(int, int), int> pieces = [];
            for (int vertex = 0; vertex < run.Length; vertex++)
            {
                (int, int) piece = (_labels[vertex], run[vertex]);
                pieces.TryAdd(piece, pieces.Count);
                _labels[vertex] = pieces[piece];
            }
        }

        for (int turn = 0; turn < MostTurns; turn++)
        {
            Count();
            bool hasMerged = MergeCommunities();
            if (hasMerged)
            {
                Count();
            }

            if (!MoveVertices() && !hasMerged)
            {
                break;
            }
        }

        return _labels;
    }

    private void Count()
    {
        int count = Labels.Renumber(_labels);
        _sizes = Labels.Sizes(_labels, count);
        _overlaps = RunOverlaps.OfAll(threads, runs, _labels, count);
    }

    /// <summary>A community takes part in one merger at most, since the affinities of a merged one are not known yet.</summary>
    private bool MergeCommunities()
    {
        ItemsByGroup members = new(_labels, _sizes.Length, 0, _labels.Length);
        Choice[] choices = Choose(_sizes.Length, (votes, label) => BestOther(votes, members[label], label));
        int[] merged = Labels.Singletons(_sizes.Length);
        bool[] isTaken = new bool[_sizes.Length];
        IEnumerable<int> willing = Enumerable.Range(0, choices.Length).Where(label => choices[label].Affinity > ClearMajority);
        foreach (int label in willing.OrderByDescending(label => choices[label].Affinity))
        {
            int other = choices[label].Label;
            if (!isTaken[label] && !isTaken[other])
            {
                merged[label] = other;
                isTaken[label] = isTaken[other] = true;
            }
        }

        _labels = Labels.Compose(_labels, merged);
        return isTaken.Contains(true);
    }

    private bool MoveVertices()
    {
        Choice[] choices = Choose(_labels.Length, (votes, vertex) => BestOther(votes, [vertex], _labels[vertex]));
        long[] sizes = [.. _sizes];
        bool hasMoved = false;
        for (int vertex = 0; vertex < _labels.Length; vertex++)
        {
            int own = _labels[vertex];
            int other = choices[vertex].Label;
            if (choices[vertex].Affinity > AffinityToOwn(vertex) && sizes[other] > 0 && !(sizes[other] >= maxSize))
            {
                sizes[own]--;
                sizes[other]++;
                _labels[vertex] = other;
                hasMoved = true;
            }
        }

        return hasMoved;
    }

    /// <summary>For a vertex that is alone, the share of the runs that leave it so.</summary>
    private double AffinityToOwn(int vertex)
    {
        long others = _sizes[_labels[vertex]] - 1;
        long together = 0;
        for (int run = 0; run < runs.Length; run++)
        {
            RunOverlaps overlaps = _overlaps[run];
            together += others > 0 ? overlaps.OfVertices[vertex] - 1 : Convert.ToInt32(overlaps.ClusterSizes[runs[run][vertex]] == 1);
        }

        return (double)together / Math.Max(1, others) / runs.Length;
    }

    private Choice[] Choose(int items, Func<Votes, int, Choice> choose)
    {
        Choice[] choices = new Choice[items];
        Votes[] ofThreads = [.. Enumerable.Range(0, threads.Count).Select(_ => new Votes(new long[_sizes.Length], []))];
        Chunks chunks = Chunks.Of(0, items, threads);
        threads.For(chunks.Count, (thread, chunk) =>
        {
            for (int item = chunks[chunk].First; item < chunks[chunk].End; item++)
            {
                choices[item] = choose(ofThreads[thread], item);
            }
        });
        return choices;
    }

    /// <summary>The community, other than their own, that has room for the vertices and the highest affinity with them.</summary>
    private Choice BestOther(Votes votes, ReadOnlySpan<int> vertices, int own)
    {
        for (int run = 0; run < runs.Length; run++)
        {
            foreach (int vertex in vertices)
            {
                ReadOnlySpan<RunOverlaps.Overlap> overlaps = _overlaps[run][runs[run][vertex]];
                foreach ((int label, int members) in overlaps[..Math.Min(overlaps.Length, CandidatesPerCluster)])
                {
                    votes.Add(label, members);
                }
            }
        }

        Choice best = new(own, 0);
        foreach (int label in votes.Candidates)
        {
            double affinity = (double)votes.Pairs[label] / vertices.Length / _sizes[label] / runs.Length;
            if (affinity > best.Affinity && label != own && !(_sizes[label] + vertices.Length > maxSize))
            {
                best = new(label, affinity);
            }

            votes.Pairs[label] = 0;
        }

        votes.Candidates.Clear();
        return best;
    }

    private readonly record struct Choice(int Label, double Affinity);

    /// <param name="Pairs">By label, the pairs that the runs put together.</param>
    /// <param name="Candidates">The labels with any.</param>
    private sealed record Votes(long[] Pairs, List<int> Candidates)
    {
        public void Add(int label, int pairs)
        {
            if (Pairs[label] == 0)
            {
                Candidates.Add(label);
            }

            Pairs[label] += pairs;
        }
    }
}
