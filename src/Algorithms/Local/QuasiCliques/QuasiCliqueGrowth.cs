using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// What the quasi-clique heuristics share: the set D, its shell S with the edges among them, the bounds,
/// and a start that makes a set of seeds obey the rule.
/// </summary>
internal sealed class QuasiCliqueGrowth
{
    // Each step of a repair scans the shell, and a set that has not come right by now seldom does.
    private const int RepairStepsPerSeed = 32;

    // A shell of up to this many vertices is surveyed whole.
    private const int SmallShell = 80;

    // A step at most doubles the set, so a survey takes in twice as many outsiders as there are members, and some to choose from.
    private const int SurveyedPerMember = 2;
    private const int SurveyedToChooseFrom = 128;

    // Where rows are short it takes in more: up to this many, while their rows hold no more than this many edges together.
    private const int MostCheapRows = 1024;
    private const int CheapVolume = 1 << 16;

    private readonly SeedConnector _connector = new();
    private readonly List<int> _neighbourDegrees = [];
    private readonly List<int> _formerMembers = [];
    private long[] _help = new long[64];

    public QuasiCliqueGrowth()
    {
        Edges = new(Set);
        Peeling = new(Set, Edges);
    }

    public GrowingSet Set { get; } = new(probesHubs: true);

    /// <summary>The edges within D and S, after <see cref="SurveyShellAsync"/>.</summary>
    public InducedGraph Edges { get; }

    public GroupPeeling Peeling { get; }

    public MajorityRule Rule { get; private set; }

    public SizeBounds Bounds { get; private set; }

    /// <summary>How many of the first members are the seeds and the paths that join them.</summary>
    public int Joined { get; private set; }

    /// <summary>
    /// Leaves a connected set that holds the seeds and obeys the rule, if it answers <see cref="Ending.Complete"/>.
    /// </summary>
    public async ValueTask<Ending> StartAsync(Search search, Fraction alpha)
    {
        Rule = new(alpha);
        Edges.Clear();
        Peeling.HitSizeLimit = false;
        await Set.StartAsync(search);
        await Set.LoadKnownAsync();
        Bounds = SizeBounds.Of(search, Rule, _neighbourDegrees);
        Ending ending = await JoinSeedsAsync(search);
        Joined = Set.Count;
        if (ending == Ending.Complete)
        {
            ending = await RepairAsync();
        }

        if (ending != Ending.Complete)
        {
            Set.ShrinkTo(search.Seeds.Length);
        }

        return ending;
    }

    /// <summary>Brings <see cref="Edges"/> up to date with the whole shell. False if the effort ran out.</summary>
    public ValueTask<bool> SurveyShellAsync() => Edges.SurveyAsync(leastLinks: 0, most: int.MaxValue);

    /// <summary>
    /// Surveys the seeds' neighbours, and of a large shell only those who could enter without the set doubling.
    /// The others are most of the shell and of the cost, and they hardly ever do enter.
    /// </summary>
    public ValueTask<bool> SurveyLikelyAsync()
    {
        int leastLinks = 0;
        bool isLargeShell = !Edges.Slots.IsEmpty && (Set.Slots.Count > SmallShell || !Set.KnowsWholeShell);
        while (isLargeShell && Rule.SmallestBearing(Set.Count - leastLinks) >= 2 * Set.Count && leastLinks < Set.Count)
        {
            leastLinks++;
        }

        return SurveyBestAsync(leastLinks);
    }

    public int NeighboursInShell(int slot) => Edges.Degree(slot) - Set.Links(slot);

    public bool RuleHolds() => Set.LeastLinks() >= Rule.Needed(Set.Count);

    /// <summary>
    /// Picks all members after the first <paramref name="kept"/> afresh from everything seen so far,
    /// if that gives a larger connected set that obeys the rule. The shell must be surveyed.
    /// </summary>
    public bool TryRegroup(int kept)
    {
        int size = Set.Count;
        _formerMembers.Clear();
        _formerMembers.AddRange(Set.Members[kept..]);
        Set.ShrinkTo(kept);
        Peeling.Prepare(Rule, size + 1);
        if (Peeling.TryChooseAny())
        {
            Peeling.Admit();
            if (Rule.ImpliesTwoHops || (Set.TryKeepSeedsPiece() && Set.Count > size))
            {
                return true;
            }

            Set.ShrinkTo(kept);
        }

        _formerMembers.ForEach(Set.Add);
        return false;
    }

    /// <summary>The answer of a search whose start failed.</summary>
    public Found<QuasiCliqueFigures> Fail(Ending ending) =>
        new(ending == Ending.NotFound ? [] : Set.Search.Seeds, ending, new(Valid: false, Bounds));

    public Found<QuasiCliqueFigures> Finish(Ending ending) => new(Set.SortedVertices(), ending, new(RuleHolds(), Bounds));

    /// <summary>The first survey is of the seeds' own neighbours, and leaves none out.</summary>
    private ValueTask<bool> SurveyBestAsync(int leastLinks)
    {
        long affordable = Math.Min(MostCheapRows, CheapVolume / Edges.MeanDegree);
        long most = Math.Max(SurveyedToChooseFrom + (SurveyedPerMember * Set.Count), affordable);
        return Edges.SurveyAsync(leastLinks, Edges.Slots.IsEmpty ? int.MaxValue : (int)most);
    }

    /// <summary>Adds paths between the seeds, unless obeying the rule will connect them anyway.</summary>
    private ValueTask<Ending> JoinSeedsAsync(Search search)
    {
        if (search.Seeds.Length > Bounds.B2)
        {
            return new(Ending.NotFound);
        }

        bool needsPaths = search.Seeds.Length > 1 && !Rule.ImpliesTwoHops;
        return needsPaths ? _connector.ConnectAsync(Set, Bounds.B2) : new(Ending.Complete);
    }

    /// <summary>
    /// Grows the set until the rule holds: by a share of the shell if one does it, else by the most helpful vertex, and
    /// again.
    /// </summary>
    private async ValueTask<Ending> RepairAsync()
    {
        Search search = Set.Search;
        long giveUpAt = Math.Min(Bounds.B2, Set.Count + ((long)RepairStepsPerSeed * search.Seeds.Length));
        while (!RuleHolds())
        {
            if (Set.Count >= giveUpAt)
            {
                return Ending.NotFound;
            }

            if (Set.Count >= search.MaxSize || !await SurveyBestAsync(leastLinks: 0))
            {
                return Ending.LimitReached;
            }

            if (TryRegroup(kept: Set.Count))
            {
                break;
            }

            int helper = MostHelpful();
            if (helper < 0)
            {
                return Ending.NotFound;
            }

            Set.Add(helper);
        }

        return Ending.Complete;
    }

    /// <summary>The outsider whose neighbours in the set lack the most, among those with the degree to stay.</summary>
    private int MostHelpful()
    {
        int needed = Rule.Needed(Set.Count + 1);
        Span<long> help = Scratch.Zeroed(ref _help, Set.Slots.Count);
        foreach (int member in Set.Members)
        {
            foreach (int neighbour in Set.Around(member))
            {
                help[neighbour] += Math.Max(0, needed - Set.Links(member));
            }

            Set.Search.Effort.Spend(Set.Around(member).Length);
        }

        int best = -1;
        (long Help, int Links, int NeighboursInShell, uint TieBreak) bestRank = default;
        for (int slot = 0; slot < help.Length; slot++)
        {
            if (help[slot] > 0 && !Set.Contains(slot) && Edges.Has(slot) && Set.Row(slot).Length >= needed)
            {
                (long, int, int, uint) rank = (help[slot], Set.Links(slot), NeighboursInShell(slot), Set.TieBreak(slot));
                if (rank.CompareTo(bestRank) > 0)
                {
                    best = slot;
                    bestRank = rank;
                }
            }
        }

        Set.Search.Effort.Spend(4L * help.Length);
        return best;
    }
}
