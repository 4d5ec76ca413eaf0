using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// How much shorter a description of the graph gets if it first names nested communities (Rissanen, 1978; for block models, Peixoto, 2014).
/// <para>Without communities, edges fall at random between vertices of their degrees. With them, the edges whose ends first meet on
/// a level have a rate of their own, for each class of weight. The levels save what the edges become likelier, less what it takes to say
/// which community of each level holds which of the level below. Chance communities cost more than they save.</para>
/// <para>The unit is the nat. Vertices without edges are left out.</para>
/// </summary>
internal sealed class DescriptionLength
{
    // The level below the first, on which each vertex is alone.
    private const int Vertices = -1;

    private readonly CountedLevel[] _levels;
    private readonly long[] _edges;

    /// <param name="levels">As <see cref="Hierarchy.Parents"/>.</param>
    public DescriptionLength(EdgeCensus census, IReadOnlyList<int[]> levels)
    {
        _levels = census.Take(levels);
        _edges = census.Edges;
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
            return level == chosen
                ? double.PositiveInfinity
                : SavingBetween(finer, level) + SavingBetween(level, coarser) - SavingBetween(finer, coarser);
        }
    }

    /// <summary>What it takes to say how many items each of so many groups has, and then which. The groups have no names.</summary>
    private static double CostOfGrouping(long[] itemsOfGroups)
    {
        (long items, long groups, double orders) = (0, 0, 0);
        foreach (long size in itemsOfGroups)
        {
            items += size;
            groups += Math.Min(size, 1);
            orders += LogFactorial(size);
        }

        double ofSizes = LogFactorial(items - 1) - LogFactorial(groups - 1) - LogFactorial(items - groups);
        return ofSizes + LogFactorial(items) - orders - LogFactorial(groups);
    }

    // Stirling's series is within 0.00003 from 2 on.
    private static double LogFactorial(double n) =>
        n < 2 ? 0 : (n * Math.Log(n)) - n + (0.5 * Math.Log(Math.Tau * n)) + (1 / (12 * n)) - (1 / (360 * n * n * n));

    /// <summary>The part of the saving that belongs to two levels with no other between them.</summary>
    private double SavingBetween(int finer, int coarser)
    {
        double chance = (coarser == Whole ? 1 : _levels[coarser].Chance) - (finer == Vertices ? 0 : _levels[finer].Chance);
        double saving = 0;
        double costOfRates = 0;
        double dearestRate = 0;
        for (int weightClass = 0; weightClass < _edges.Length; weightClass++)
        {
            long all = _edges[weightClass];
            long edges = (coarser == Whole ? all : _levels[coarser].EdgesInside[weightClass])
                - (finer == Vertices ? 0 : _levels[finer].EdgesInside[weightClass]);

            // Rounding can take a very small chance to 0 or below.
            saving += edges > 0 && chance > 0 ? edges * Math.Log(edges / (all * chance)) : 0;
            double costOfRate = all > 0 ? Math.Log(all) / 2 : 0;
            costOfRates += costOfRate;
            dearestRate = Math.Max(dearestRate, costOfRate);
        }

        // One rate follows from the communities. Each further class has to state its own.
        return coarser == Whole ? saving : saving - (costOfRates - dearestRate) - CostOfGrouping(ItemsBetween(finer, coarser));
    }

    /// <summary>How many of the finer level's communities with edges each of the coarser level's holds.</summary>
    private long[] ItemsBetween(int finer, int coarser)
    {
        if (finer == Vertices)
        {
            return _levels[coarser].Members;
        }

        long[] members = _levels[finer].Members;
        int[] parents = ParentsBetween(finer, coarser);
        long[] items = new long[_levels[coarser].Members.Length];
        for (int label = 0; label < parents.Length; label++)
        {
            items[parents[label]] += Math.Min(members[label], 1);
        }

        return items;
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
