using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Describing.Centralities;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Describing;

public enum Centrality
{
    Degree,
    Betweenness,
    PageRank,
    Closeness,
    Eigenvector,
}

/// <param name="Samples">The most sources of shortest paths in a community. Null for as many as a few seconds allow.</param>
public sealed record DescribingRules(
    Centrality Centrality, double Gap, double MinShare, double MaxDeviation, int? Samples = null);

/// <summary>
/// Central members and key attributes, after the naming mechanism of ComTector (Du, Wu, Pei, Wang and Xu, 2007).
/// <para>Objective: the members above the first large gap in centrality within a community, and those of their values
/// that the community shares.</para>
/// <para>Guarantees: one thread describes a community, so the answer does not depend on the threads.
/// Members of equal centrality are all central or none is.</para>
/// <para>Cost: for each level a scan of the members' edges, and the centrality's own. One worker does it all, and a thread
/// holds one community's inner edges at a time.</para>
/// </summary>
public sealed class Describer
{
    // Scores that differ by less than this share of the highest differ only by rounding.
    private const double Precision = 1e-9;

    private const int FewestSamples = 64;
    private const long StepsForPaths = 1_000_000_000;

    // How many sources of closeness cost as much as one of betweenness.
    private const int ClosenessAdvantage = 16;

    // Small communities load their rows together, up to this many.
    private const int MembersPerBatch = 512;

    // About what a description takes until its level is packed.
    private const int BytesPerCommunity = 256;

    // The most that any centrality but betweenness keeps.
    private const int UsualBytesPerMember = 96;

    private readonly JobContext _job;
    private readonly int _level;
    private readonly bool _isShown;
    private readonly CommunityList _communities;
    private readonly VertexValues _values;
    private readonly DescribingRules _rules;
    private readonly int _samples;
    private int _unsettled;

    private Describer(JobContext job, Grouping grouping, int level, bool isShown, VertexValues values, DescribingRules rules)
    {
        _job = job;
        _level = level;
        _isShown = isShown;
        _communities = grouping.At(level);
        _values = values;
        _rules = rules;
        _samples = rules.Centrality is Centrality.Betweenness or Centrality.Closeness
            ? rules.Samples ?? AffordableSamples(isShown ? StepsForPaths : StepsForPaths / (grouping.Figures.Count - 1))
            : int.MaxValue;
    }

    /// <summary>
    /// Describes the level that the job shows, and then the others from the coarsest, which share as many shortest paths as it gets.
    /// A dendrogram has a level for each vertex, so only the one is described.
    /// </summary>
    public static Descriptions[] Run(JobContext job, Grouping grouping, int shown, VertexValues values, DescribingRules rules)
    {
        IEnumerable<int> others = grouping is Dendrogram ? [] : Enumerable.Range(0, grouping.Figures.Count).Except([shown]).Reverse();
        bool keepsEdges = rules.Centrality != Centrality.Degree;
        int bytesPerMember = rules.Centrality == Centrality.Betweenness ? BetweennessCentrality.BytesPerMember : UsualBytesPerMember;
        KnownDescriptions known = new();
        ThreadTools[] tools =
        [
            .. Enumerable.Range(0, job.Threads.Count)
                .Select(_ => new ThreadTools(new(job, keepsEdges, bytesPerMember), new(values, rules))),
        ];
        List<Descriptions> described = [new Describer(job, grouping, shown, isShown: true, values, rules).Run(tools, known)];
        foreach (int level in others)
        {
            long held = values.Bytes + described.Sum(descriptions => descriptions.Bytes);
            if (new Describer(job, grouping, level, isShown: false, values, rules).RunIfItFits(tools, known, held) is not { } found)
            {
                int levels = grouping.Figures.Count;
                job.Host.Note($"The limit --job-memory has room to describe only {described.Count} of the {levels} levels.");
                break;
            }

            described.Add(found);
        }

        return [.. described];
    }

    /// <summary>The places of the central members, the most central first.</summary>
    public static int[] ChooseCentral(double[] scores, double gap)
    {
        // Scores are rounded to whole levels, so that those that differ only by rounding are equal.
        double highest = scores.Max();
        int unit = highest > 0 ? Math.ILogB(highest) + Math.ILogB(Precision) : 0;
        long[] levels = Array.ConvertAll(scores, score => (long)Math.Round(Math.ScaleB(score, -unit)));

        // A level is at most 2³¹, so it fits the high half of a sort key whose low half is the member.
        ulong[] ranking = new ulong[levels.Length];
        for (int member = 0; member < ranking.Length; member++)
        {
            ranking[member] = ((ulong)(uint.MaxValue - levels[member]) << 32) + (uint)member;
        }

        Array.Sort(ranking);
        int count = 1;
        while (count < ranking.Length && !IsGapBefore(count))
        {
            count++;
        }

        return Array.ConvertAll(ranking[..count], rank => (int)(uint)rank);

        bool IsGapBefore(int place)
        {
            long drop = Level(place - 1) - Level(place);
            return drop > 1 && (double)drop / (Level(place - 1) - Level(^1)) > gap;
        }

        long Level(Index place) => levels[(uint)ranking[place]];
    }

    /// <summary>A level that the job does not show is no reason to refuse it.</summary>
    /// <param name="held">The bytes of the attributes, and of the levels before.</param>
    private Descriptions? RunIfItFits(ThreadTools[] tools, KnownDescriptions known, long held)
    {
        try
        {
            return _job.TryReserve(held + ((long)BytesPerCommunity * _communities.Count)) ? Run(tools, known) : null;
        }
        catch (JobRefusedException)
        {
            return null;
        }
    }

    private Descriptions Run(ThreadTools[] tools, KnownDescriptions known)
    {
        Description[] all = new Description[_communities.Count];
        List<int> starts = StartsOfBatches();
        int done = 0;
        _job.Threads.For(starts.Count - 1, (thread, batch) =>
        {
            int first = starts[batch];
            int end = starts[batch + 1];
            IGraphView? loaded = end - first > 1 ? LoadRows(first, end) : null;
            for (int community = first; community < end; community++)
            {
                all[community] = known.Find(_communities[community], _samples) ?? Describe(_communities[community], loaded, tools[thread]);
            }

            _job.Host.Report($"describing level {_level}, {Interlocked.Add(ref done, end - first):N0} of {all.Length:N0}", 1);
        });
        NoteRoughScores();

        // Rough scores are found again, so that the next level's note counts them.
        if (_unsettled == 0)
        {
            known.Add(_communities, all, _samples);
        }

        return Descriptions.Of(_level, all, _values);
    }

    /// <summary>The first community of each batch, and the end of the last.</summary>
    private List<int> StartsOfBatches()
    {
        List<int> starts = [];
        long members = MembersPerBatch;
        for (int community = 0; community < _communities.Count; community++)
        {
            members += _communities[community].Length;
            if (members > MembersPerBatch)
            {
                starts.Add(community);
                members = _communities[community].Length;
            }
        }

        starts.Add(_communities.Count);
        return starts;
    }

    private IGraphView LoadRows(int first, int end)
    {
        List<int> members = new(MembersPerBatch);
        for (int community = first; community < end; community++)
        {
            members.AddRange(_communities[community]);
        }

        IGraphView graph = _job.Host.OpenGraph();
        _job.Await(graph.LoadRowsAsync(members.AsSpan()));
        return graph;
    }

    private void NoteRoughScores()
    {
        string opening = _isShown ? "In" : $"On level {_level}, in";
        int sampled = Enumerable.Range(0, _communities.Count).Count(community => _communities[community].Length > _samples);
        if (sampled > 0)
        {
            _job.Host.Note(
                $"{opening} the {sampled:N0} communities of more than {_samples:N0} members, centrality is estimated from that many; "
                    + "see --centrality-samples.");
        }

        if (_unsettled > 0)
        {
            _job.Host.Note(
                $"{opening} {_unsettled:N0} of the communities, the eigenvector had not settled at the limit of its steps, "
                    + "so its scores are rough.");
        }
    }

    private Description Describe(ReadOnlySpan<int> members, IGraphView? loaded, ThreadTools tools)
    {
        CommunitySubgraph graph = tools.Graph;
        graph.Load(members, loaded);
        return tools.Sets.Describe(members, Score(graph, members[0]));
    }

    private double[] Score(CommunitySubgraph graph, int firstMember)
    {
        switch (_rules.Centrality)
        {
            case Centrality.Betweenness:
                return new BetweennessCentrality(graph).From(Sources(graph.Count, firstMember));
            case Centrality.Closeness:
                return new ClosenessCentrality(graph).From(Sources(graph.Count, firstMember));
            case Centrality.PageRank:
                return PageRankCentrality.Of(graph);
            case Centrality.Eigenvector:
                double[] scores = EigenvectorCentrality.Of(graph, out bool settled);
                Interlocked.Add(ref _unsettled, settled ? 0 : 1);
                return scores;
            default:
                return graph.Strengths.ToArray();
        }
    }

    private int[] Sources(int members, int firstMember)
    {
        int[] all = [.. Enumerable.Range(0, members)];
        if (members > _samples)
        {
            SplitMix.Shuffle(all, SplitMix.Derive(_job.RandomSeed, firstMember));
        }

        return all[..Math.Min(members, _samples)];
    }

    /// <summary>
    /// The largest power of two that keeps the work within bounds, if every member has the graph's mean degree.
    /// </summary>
    private int AffordableSamples(long steps)
    {
        IGraphView graph = _job.Host.OpenGraph();
        double stepsPerMember = 1 + (2.0 * graph.EdgeCount / Math.Max(1, graph.VertexCount));
        double allowed = steps * (_rules.Centrality == Centrality.Closeness ? ClosenessAdvantage : 1);
        int[] sizes = [.. Enumerable.Range(0, _communities.Count).Select(community => _communities[community].Length)];
        int samples = FewestSamples;
        while (sizes.Length > 0
            && samples < sizes[0]
            && sizes.Sum(size => stepsPerMember * size * Math.Min(size, 2.0 * samples)) <= allowed)
        {
            samples *= 2;
        }

        return samples;
    }

    private sealed record ThreadTools(CommunitySubgraph Graph, SetDescriber Sets);
}
