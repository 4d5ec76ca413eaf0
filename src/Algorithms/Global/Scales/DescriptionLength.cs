using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// How much shorter a description of the graph gets if it first names nested communities (Rissanen, 1978; for block models, Peixoto, 2014).
/// <para>Without communities, edges fall at random between vertices of their degrees. With them, the edges whose ends first meet in
/// a community have a rate of their own, and those of a level their own distribution of weights. The levels save what the edges become
/// likelier, less what it takes to state the rates and the members. Chance communities cost more than they save.</para>
/// <para>The unit is the nat. Vertices without edges are left out. In a graph with sides, edges fall only between those.</para>
/// </summary>
internal sealed class DescriptionLength
{
    // The level below the first, on which each vertex is alone.
    private const int Vertices = -1;

    private const double LeastChangeOfEdges = 0.002;
    private const double LeastChangeOfSizes = 0.05;

    private readonly CountedLevel[] _levels;
    private readonly long[] _edges;
    private readonly CountedSet _whole;

    /// <param name="levels">As <see cref="Hierarchy.Parents"/>.</param>
    public DescriptionLength(EdgeCensus census, IReadOnlyList<int[]> levels)
    {
        _levels = census.Take(levels);
        _edges = census.Edges;
        _whole = census.Whole;
    }

    /// <summary>The level above the last, on which all vertices are together.</summary>
    private int Whole => _levels.Length;

    /// <summary>What these levels save together. They are in rising order.</summary>
    public double SavingOf(params ReadOnlySpan<int> levels)
    {
        double saving = 0;
        int finer = Vertices;
        foreach (int level in levels)
        {
            saving += SavingBetween(finer, level);
            finer = level;
        }

        return saving + SavingBetween(finer, Whole);
    }

    /// <summary>Whether any level would shorten the description by itself.</summary>
    public bool FindsStructure()
    {
        bool saves = false;
        for (int level = 0; level < Whole; level++)
        {
            saves |= SavingOf(level) > 0;
        }

        return saves;
    }

    /// <summary>The chosen level, and those others that shorten the description most.</summary>
    public Hierarchy BestLevels(int chosen, int mostLevels)
    {
        List<int> kept = [];
        for (int level = 0; level < Whole; level++)
        {
            kept.Add(level);
        }

        // A level is worth what it saves over going straight from the one below to the one above. The least worth goes first.
        List<double> worth = kept.ConvertAll(WorthAt);
        while (kept.Count > 1)
        {
            int least = worth.IndexOf(worth.Min());
            if (worth[least] > 0 && kept.Count <= mostLevels)
            {
                break;
            }

            kept.RemoveAt(least);
            worth.RemoveAt(least);
            for (int place = Math.Max(0, least - 1); place <= Math.Min(least, kept.Count - 1); place++)
            {
                worth[place] = WorthAt(place);
            }
        }

        Hierarchy hierarchy = new() { LevelsAboveChosen = kept.Count - 1 - kept.IndexOf(chosen) };
        for (int place = 0; place < kept.Count; place++)
        {
            CountedLevel level = _levels[kept[place]];
            hierarchy.Add(ParentsBetween(place == 0 ? Vertices : kept[place - 1], kept[place]), level.Figures, level.Weights);
        }

        return hierarchy;

        double WorthAt(int place)
        {
            int level = kept[place];
            int finer = place == 0 ? Vertices : kept[place - 1];
            int coarser = place == kept.Count - 1 ? Whole : kept[place + 1];
            if (level == chosen)
            {
                return double.PositiveInfinity;
            }

            bool isRepeat = IsNearlySame(level, level < chosen ? coarser : finer);
            return isRepeat ? 0 : SavingBetween(finer, level) + SavingBetween(level, coarser) - SavingBetween(finer, coarser);
        }
    }

    /// <summary>What it takes to say how many items each of so many groups has, and then which. The groups have no names.</summary>
    private static double CostOfGrouping(CountedSet[] sets)
    {
        long items = 0;
        long groups = 0;
        double orders = 0;
        foreach (CountedSet set in sets)
        {
            items += set.Members;
            groups += Math.Min(set.Members, 1);
            orders += LogFactorial(set.Members);
        }

        double ofSizes = LogFactorial(items - 1) - LogFactorial(groups - 1) - LogFactorial(items - groups);
        return ofSizes + LogFactorial(items) - orders - LogFactorial(groups);
    }

    // Stirling's series is within 0.00003 from 2 on.
    private static double LogFactorial(double n) =>
        n < 2 ? 0 : (n * Math.Log(n)) - n + (0.5 * Math.Log(Math.Tau * n)) + (1 / (12 * n)) - (1 / (360 * n * n * n));

    /// <summary>What is gained by knowing that so many edges fall where fewer or more would by chance.</summary>
    private static double Surprise(long edges, double byChance) => edges > 0 && byChance > 0 ? edges * Math.Log(edges / byChance) : 0;

    /// <summary>What it takes to state a rate as precisely as so many edges allow.</summary>
    private static double CostOfRate(long edges) => edges > 1 ? Math.Log(edges) / 2 : 0;

    /// <summary>On a large graph, a level can save something by moving a handful of vertices. That is no other scale.</summary>
    private bool IsNearlySame(int level, int other)
    {
        LevelFigures first = _levels[level].Figures;
        LevelFigures second = _levels[other].Figures;
        bool hasSameEdges = Math.Abs(first.Inside - second.Inside) < LeastChangeOfEdges;
        return hasSameEdges && Math.Abs((first.Expected / second.Expected) - 1) < LeastChangeOfSizes;
    }

    /// <summary>The part of the saving that belongs to two levels with no other between them.</summary>
    private double SavingBetween(int finer, int coarser)
    {
        CountedSet[] strata = StrataBetween(finer, coarser);
        long edges = 0;
        double saving = 0;
        double costOfRates = 0;
        double allPairs = 0;
        foreach (CountedSet stratum in strata)
        {
            edges += stratum.Edges;
            allPairs += stratum.Pairs;
            saving += Surprise(stratum.Edges, _whole.Edges * stratum.Pairs / _whole.Pairs);
            costOfRates += CostOfRate(stratum.Edges);
        }

        // The communities have one rate, or each its own if that pays.
        saving = Math.Max(Surprise(edges, _whole.Edges * allPairs / _whole.Pairs), saving - costOfRates);
        saving += SavingOnWeights(finer, coarser, edges);
        return coarser == Whole ? saving : saving - CostOfGrouping(strata);
    }

    /// <summary>The weights of the edges that first meet on a level have a distribution of their own.</summary>
    private double SavingOnWeights(int finer, int coarser, long edges)
    {
        double saving = 0;
        double dearest = 0;
        for (int weightClass = 0; weightClass < _edges.Length; weightClass++)
        {
            long all = _edges[weightClass];
            long ofClass = (coarser == Whole ? all : _levels[coarser].EdgesInside[weightClass])
                - (finer == Vertices ? 0 : _levels[finer].EdgesInside[weightClass]);
            double cost = coarser == Whole ? 0 : CostOfRate(all);
            saving += Surprise(ofClass, (double)edges * all / _whole.Edges) - cost;
            dearest = Math.Max(dearest, cost);
        }

        // One class's share follows from those of the others.
        return saving + dearest;
    }

    /// <summary>For each community of the coarser level: its parts on the finer one, and the edges and pairs between those.</summary>
    private CountedSet[] StrataBetween(int finer, int coarser)
    {
        CountedSet[] sets = coarser == Whole ? [_whole] : _levels[coarser].Communities;
        if (finer == Vertices)
        {
            return sets;
        }

        CountedSet[] parts = _levels[finer].Communities;
        int[] parents = coarser == Whole ? new int[parts.Length] : ParentsBetween(finer, coarser);
        CountedSet[] strata = [.. sets];
        for (int label = 0; label < parts.Length; label++)
        {
            CountedSet part = parts[label];
            CountedSet set = strata[parents[label]];
            long members = set.Members - part.Members + Math.Min(part.Members, 1);
            strata[parents[label]] = new(members, set.Edges - part.Edges, set.Degrees, set.Pairs - part.Pairs);
        }

        return strata;
    }

    private int[] ParentsBetween(int finer, int coarser)
    {
        int[] parents = _levels[coarser].Parents;
        for (int level = coarser - 1; level > finer; level--)
        {
            parents = Labels.Compose(_levels[level].Parents, parents);
        }

        return parents;
    }
}
