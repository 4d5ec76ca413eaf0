using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>What one of several nested levels holds.</summary>
/// <param name="Parents">The community of each vertex, or of each community of the level before.</param>
/// <param name="EdgesInside">By class of weight, how many edges are inside communities.</param>
internal sealed record CountedLevel(
    int[] Parents, LevelFigures Figures, LevelWeights Weights, CountedSet[] Communities, long[] EdgesInside);

/// <param name="Members">How many have edges.</param>
/// <param name="Edges">How many are inside.</param>
/// <param name="Degrees">The sum of the members' numbers of edges.</param>
/// <param name="Pairs">
/// The ordered pairs of ends of edges at two different members, or with sides as the <see cref="NullModel"/> counts them.
/// A random edge is one of the graph's pairs.
/// </param>
internal readonly record struct CountedSet(long Members, long Edges, long Degrees, double Pairs)
{
    public static CountedSet operator +(CountedSet one, CountedSet other) => new(
        one.Members + other.Members,
        one.Edges + other.Edges,
        one.Degrees + other.Degrees,
        one.Pairs + other.Pairs + (2.0 * one.Degrees * other.Degrees));

    public static CountedSet OfVertex(long degree) => new(Math.Min(degree, 1), 0, degree, 0);
}

/// <summary>Counts and weighs the edges inside the communities of nested levels, in one scan. Every worker gets the same counts.</summary>
internal sealed class EdgeCensus
{
    // The range of the weights is cut into this many classes, evenly on a logarithmic scale.
    private const int MostClasses = 16;

    private readonly JobContext _job;
    private readonly LevelGraph _graph;
    private readonly long[] _degrees;
    private readonly long[]? _firstSideDegrees;
    private readonly long _lightest;
    private readonly double _classesPerStep;

    /// <param name="graph">The first level, with the stored weights.</param>
    public EdgeCensus(JobContext job, LevelGraph graph)
    {
        _job = job;
        _graph = graph;
        _degrees = graph.Strengths;
        Classes = 1;
        if (graph.Rows.Weights != WeightWords.None)
        {
            (_degrees, long lightest, long heaviest) = Survey();
            _lightest = LogScale(lightest);
            _classesPerStep = MostClasses / ((LogScale(heaviest) - _lightest + 1) * (1 + 1e-9));
            Classes = lightest < heaviest ? MostClasses : 1;
        }

        foreach (long degree in _degrees)
        {
            Whole += CountedSet.OfVertex(degree);
        }

        _firstSideDegrees = NullModel.OnFirstSide(_degrees, graph.FirstSideSize);
        Whole = Whole with
        {
            Edges = graph.Arcs / 2,
            Pairs = _firstSideDegrees is null ? Whole.Pairs : NullModel.PairsInside([Whole.Degrees], [_firstSideDegrees.Sum()]),
        };
    }

    /// <summary>All vertices.</summary>
    public CountedSet Whole { get; }

    /// <summary>1 if all edges weigh the same.</summary>
    public int Classes { get; }

    /// <summary>By class of weight, all edges. It is known once a census has been taken.</summary>
    public long[] Edges { get; private set; } = [];

    /// <param name="levels">As <see cref="Hierarchy.Parents"/>. An unassigned vertex counts as alone, and as no community.</param>
    public CountedLevel[] Take(IReadOnlyList<int[]> levels)
    {
        Tally tally = Scan([.. levels]);
        CountedLevel[] counted = new CountedLevel[levels.Count];
        double volume = _graph.Volume;
        double ofUnassigned = PairsOfUnassigned(levels[0]);
        long[] strengths = _graph.Strengths;
        long[]? firstSideStrengths = _graph.FirstSideStrengths;
        long[]? firstSideDegrees = _firstSideDegrees;
        long[] inside = [];
        long[] edges = new long[Classes];
        for (int level = 0; level < counted.Length; level++)
        {
            int[] parents = levels[level];
            int count = tally.Weights[level].Length;
            CountedSet[] communities = Unite(level == 0 ? null : counted[level - 1].Communities, parents, count);
            strengths = Labels.Sums(strengths, parents, count);
            if (firstSideStrengths is not null)
            {
                firstSideStrengths = Labels.Sums(firstSideStrengths, parents, count);
                firstSideDegrees = Labels.Sums(firstSideDegrees!, parents, count);
                KeepPairsBetweenSides(communities, firstSideDegrees);
            }

            inside = level == 0 ? new long[count] : Labels.Sums(inside, parents, count);
            long[] cuts = new long[count];
            for (int label = 0; label < count; label++)
            {
                communities[label] += new CountedSet { Edges = tally.Counts[level][label] };
                inside[label] += 2 * tally.Weights[level][label];
                cuts[label] = strengths[label] - inside[label];
            }

            edges = Plus(edges, tally.Edges.AsSpan(level * Classes, Classes));
            double expected = (NullModel.PairsInside(strengths, firstSideStrengths) + ofUnassigned) / volume / volume;
            LevelFigures figures = new(count, inside.Sum() / volume, expected);
            counted[level] = new(parents, figures, new(strengths, cuts, _graph.WeightScale), communities, edges);
        }

        Edges = Plus(edges, tally.Edges.AsSpan(levels.Count * Classes, Classes));
        return counted;
    }

    /// <summary>The levels with their figures.</summary>
    public Hierarchy Measure(IReadOnlyList<int[]> levels)
    {
        Hierarchy hierarchy = new();
        foreach (CountedLevel level in Take(levels))
        {
            hierarchy.Add(level.Parents, level.Figures, level.Weights);
        }

        return hierarchy;
    }

    // The bits of a double rise nearly as its logarithm does.
    private static long LogScale(long weight) => BitConverter.DoubleToInt64Bits(weight);

    private static void KeepPairsBetweenSides(CountedSet[] sets, long[] firstSideDegrees)
    {
        long[] degrees = Array.ConvertAll(sets, set => set.Degrees);
        for (int label = 0; label < sets.Length; label++)
        {
            sets[label] = sets[label] with { Pairs = NullModel.PairsInside(degrees, firstSideDegrees, label) };
        }
    }

    private static long[] Plus(ReadOnlySpan<long> first, ReadOnlySpan<long> second)
    {
        long[] sums = first.ToArray();
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += second[i];
        }

        return sums;
    }

    /// <param name="parts">Null for the vertices.</param>
    private CountedSet[] Unite(CountedSet[]? parts, int[] parents, int count)
    {
        CountedSet[] sets = new CountedSet[count];
        for (int part = 0; part < parents.Length; part++)
        {
            if (parents[part] != Labels.None)
            {
                sets[parents[part]] += parts?[part] ?? CountedSet.OfVertex(_degrees[part]);
            }
        }

        return sets;
    }

    private double PairsOfUnassigned(int[] labels)
    {
        double sum = 0;
        for (int vertex = labels.AsSpan().IndexOf(Labels.None); vertex >= 0 && vertex < labels.Length; vertex++)
        {
            sum += labels[vertex] == Labels.None ? NullModel.PairsInside(_graph.Strengths, _graph.FirstSideStrengths, vertex) : 0;
        }

        return sum;
    }

    private (long[] Degrees, long Lightest, long Heaviest) Survey()
    {
        RowStore rows = _graph.Rows;
        long[] degrees = LargeArrays.Uninitialized<long>(rows.End - rows.First);
        long lightest = long.MaxValue;
        long heaviest = 1;
        for (int vertex = rows.First; vertex < rows.End; vertex++)
        {
            degrees[vertex - rows.First] = rows[vertex].Length;
            foreach (long weight in rows[vertex].WideWeights)
            {
                lightest = Math.Min(lightest, weight);
                heaviest = Math.Max(heaviest, weight);
            }
        }

        Team team = _job.Team;
        return (team.Gather(degrees), team.Gather([lightest]).Min(), team.Gather([heaviest]).Max());
    }

    private Tally Scan(int[][] levels)
    {
        int[] counts = Array.ConvertAll(levels, Labels.Count);
        Tally[] ofThreads = new Tally[_job.Threads.Count];
        for (int thread = 0; thread < ofThreads.Length; thread++)
        {
            ofThreads[thread] = new(counts, Classes);
        }

        Chunks chunks = Chunks.Of(_graph.Rows.First, _graph.Rows.End, _job.Threads);
        _job.Threads.For(chunks.Count, (thread, chunk) => Count(chunks[chunk], levels, ofThreads[thread]));

        Tally all = ofThreads[0];
        all.Edges = AddUp(ofThreads, tally => tally.Edges);
        for (int level = 0; level < levels.Length; level++)
        {
            all.Weights[level] = AddUp(ofThreads, tally => tally.Weights[level]);
            all.Counts[level] = AddUp(ofThreads, tally => tally.Counts[level]);
        }

        return all;
    }

    private long[] AddUp(Tally[] ofThreads, Func<Tally, long[]> values)
    {
        long[] sums = values(ofThreads[0]);
        foreach (Tally tally in ofThreads.AsSpan(1))
        {
            sums = Plus(sums, values(tally));
        }

        _job.Team.AddUp(sums);
        return sums;
    }

    private void Count((int First, int End) vertices, int[][] levels, Tally tally)
    {
        int[] finest = levels[0];
        for (int vertex = vertices.First; vertex < vertices.End; vertex++)
        {
            // The rows of the first level are in rising order, and each edge is counted at its higher end.
            Row row = _graph.Rows[vertex];
            ReadOnlySpan<int> neighbours = row.Targets;
            for (int place = 0; place < neighbours.Length && neighbours[place] < vertex; place++)
            {
                int own = finest[vertex];
                int other = finest[neighbours[place]];
                int level = own == Labels.None || other == Labels.None ? levels.Length : 0;
                while (level < levels.Length && own != other && ++level < levels.Length)
                {
                    own = levels[level][own];
                    other = levels[level][other];
                }

                long weight = row.WeightAt(place);
                tally.Edges[(level * Classes) + (Classes == 1 ? 0 : (int)((LogScale(weight) - _lightest) * _classesPerStep))]++;
                if (level < levels.Length)
                {
                    tally.Weights[level][own] += weight;
                    tally.Counts[level][own]++;
                }
            }
        }
    }

    /// <summary>Each edge counts on the first level on which its ends are together.</summary>
    private sealed class Tally(int[] counts, int classes)
    {
        // The edges of a level are padded to a cache line, so that two threads do not write to one.
        private const int Padding = 8;

        /// <summary>By level and then by class. One more level has the edges whose ends are never together.</summary>
        public long[] Edges { get; set; } = new long[((counts.Length + 1) * classes) + Padding];

        /// <summary>By level and label.</summary>
        public long[][] Weights { get; } = Array.ConvertAll(counts, count => new long[count]);

        /// <summary>The edges by level and label.</summary>
        public long[][] Counts { get; } = Array.ConvertAll(counts, count => new long[count]);
    }
}
