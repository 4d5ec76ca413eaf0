using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <param name="KeepsModules">Whether the communities are those that grew from Infomap's modules.</param>
internal sealed record ChosenFit(Fit Fit, bool KeepsModules);

/// <summary>
/// Finds BigCLAM's communities from two starts: Infomap's modules, and a free search for those that are worth their price.
/// <para>The likelihood alone would nearly always prefer the free search. On a real graph it cuts a large group into
/// overlapping patches, because no group is evenly dense, and it drops small groups. A random walk tells both from a better
/// answer: it does not stay in a patch, and it does stay in a small group.</para>
/// </summary>
/// <param name="communities">Null to choose.</param>
internal sealed class ModelSearch(ResumableStage stage, StrengthFitter fitter, int? communities)
{
    private readonly ResumableStage _free = stage.Part("start", 0, 0.3) with { Label = "starting" };
    private readonly ResumableStage _resized = stage.Part("resized", 0.3, 0.35) with { Label = "starting" };
    private readonly ResumableStage _modules = stage.Part("modules", 0.35, 0.45) with { Label = "finding modules" };
    private readonly ResumableStage _guided = stage.Part("guided", 0.45, 0.5) with { Label = "starting from modules" };

    public ChosenFit Run()
    {
        ResumableStage comparing = stage.Part("comparison");
        bool keepsModules = comparing.Once<bool>(() => [KeepsModules(comparing.Seed)])[0];
        Forget(keepsModules ? [_free, _resized] : [_modules, _guided]);

        Fit rough = keepsModules ? FromModules() : Improve();
        Forget(_free, _resized);

        ResumableStage ascent = Fitting("ascent", 0.9, 1, communities ?? rough.Model.Communities);
        return new(fitter.Ascend(ascent, rough.Model, rough.Background, Fitter.Fine), keepsModules);
    }

    private bool KeepsModules(long seed)
    {
        Fit free = FromFreeSearch();
        if (communities is { } count && (IsConfirmed(free, seed) || !ModulesReach(count)))
        {
            return false;
        }

        Fit guided = FromModules();
        double saving = fitter.PenalisedLikelihood(free) - fitter.PenalisedLikelihood(guided);
        double noise = Fitter.Rough * fitter.Network.Edges;

        // A tie goes to the modules, unless they were forced to a given K. Then the exchanges of the free search may do better.
        if (saving <= (communities is null ? noise : -noise))
        {
            return true;
        }

        WalkLength ofGuided = WalkLength.Of(fitter.Network, guided.Model, seed);
        WalkLength ofFree = WalkLength.Of(fitter.Network, free.Model, seed);
        bool losesMoreThanItSaves = ofFree.Flat - ofGuided.Flat > Math.Max(saving, noise);

        // Real groups inside the modules make the flat code longer too, but the nested one shorter.
        return losesMoreThanItSaves && ofFree.Nested > ofGuided.Nested;
    }

    /// <summary>Where the trial of the modules would be costly, a random walk may vouch for the free search instead.</summary>
    private bool IsConfirmed(Fit free, long seed) => !fitter.IsCheap && WalkLength.Confirms(fitter.Network, free.Model, seed);

    /// <summary>Beyond a factor of two, too little would be left of the modules to be worth the trial.</summary>
    private bool ModulesReach(int count)
    {
        long modules = Modules().CountBy(label => label).Count(module => module.Value > 1);
        return modules <= 2L * count && count <= 2 * modules && FromModules().Model.Communities == count;
    }

    private int[] Modules() => WalkLength.FindModules(_modules, fitter.Network);

    private Fit FromModules()
    {
        int[] modules = Modules();
        return communities is { } count
            ? fitter.Resize(_guided, first => fitter.StartFrom(first, modules), count)
            : fitter.StartFrom(_guided, modules);
    }

    private Fit FromFreeSearch() =>
        communities is { } count ? fitter.Resize(_resized, _ => fitter.Start(_free, count), count) : fitter.Start(_free);

    /// <summary>Goes on with the free search: chooses K if need be, and exchanges the least useful communities.</summary>
    private Fit Improve()
    {
        ResumableStage choice = stage.Part("choice", 0.5, 0.75);
        int count = communities ?? choice.Once<int>(() => [ChooseCount(choice)])[0];
        ResumableStage exchange = Fitting("exchange", communities is null ? 0.75 : 0.5, 0.9, count);
        return fitter.Exchange(exchange, resizing => fitter.Resize(resizing, _ => FromFreeSearch(), count));
    }

    private int ChooseCount(ResumableStage choice)
    {
        int worthTheirPrice = FromFreeSearch().Model.Communities;
        return new CommunityCount(choice, fitter.Network, fitter.Resolution).Choose(Math.Max(1, worthTheirPrice));
    }

    private ResumableStage Fitting(string name, double from, double to, int count) =>
        stage.Part(name, from, to) with { Label = $"fitting {count} communities" };

    private void Forget(params ReadOnlySpan<ResumableStage> parts)
    {
        foreach (ResumableStage part in parts)
        {
            stage.Job.State.Remove(part.Key);
        }
    }
}
