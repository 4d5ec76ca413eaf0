using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping;

/// <summary>
/// The community-affiliation graph model (Yang and Leskovec, 2012), from the members that <see cref="BigClamKernel"/> finds.
/// <para>Objective: the likelihood of the graph when each community links two of its members with its own chance p, and
/// any two vertices are linked with the chance ε; times the prior of <see cref="MembershipChooser"/>. It is BigCLAM's
/// model with one strength, √−ln(1 − p), for all members. Where that does not suit the degrees, only the chances may be fitted.</para>
/// <para>Guarantees: no round of moves lowers the objective, and the chances are those of most likelihood for the members given.
/// The answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: BigCLAM's, and a few more rounds of about the same price.</para>
/// </summary>
public static class AgmKernel
{
    /// <summary>Only the leader is sure to get the answer.</summary>
    /// <param name="communities">Null to choose.</param>
    public static FittedCover? Run(JobContext job, int? communities) =>
        BigClamKernel.Run(
            job, communities, share: 0.7, (stage, strengths, relaxed) => FitMembers(stage, strengths, relaxed, communities));

    /// <param name="relaxed">BigCLAM's fit, in which each member has a strength of its own.</param>
    private static FittedCover FitMembers(ResumableStage stage, Fitter strengths, ChosenFit relaxed, int? communities)
    {
        MembershipFitter fitter = new(strengths.Network, strengths.Resolution, relaxed.Fit.Model);
        Fit fit = KeepMembers(fitter, relaxed, communities)
            ?? MoveMembers(stage with { Label = "moving members" }, fitter, relaxed.Fit, communities);
        fit = fitter.Estimate(fit.Model, fit.Background, tolerance: 1e-6);
        Group[] groups = Covers.Columns(fit.Model, withStrengths: false);
        return new(Covers.Complete(fitter.Network.Job, groups), fit.Likelihood, fit.Background);
    }

    /// <summary>
    /// BigCLAM's members, if they grew from modules and the model cannot account for their degrees. Moves would then put hubs
    /// into many communities, and vertices of low degree into none. Otherwise null.
    /// </summary>
    private static Fit? KeepMembers(MembershipFitter fitter, ChosenFit relaxed, int? communities)
    {
        if (!relaxed.KeepsModules)
        {
            return null;
        }

        Affiliations members = new Members(fitter.Network, relaxed.Fit.Model).Select(keepsCount: communities is not null);
        Fit fit = fitter.Estimate(members, relaxed.Fit.Background, Fitter.Rough);
        return fitter.ExplainsDegrees(fit) ? null : fit;
    }

    private static Fit MoveMembers(ResumableStage stage, MembershipFitter fitter, Fit relaxed, int? communities)
    {
        Fit rough = communities is { } count
            ? fitter.Exchange(stage.Part("exchange", 0, 0.8), resizing => fitter.Resize(resizing, Start, count))
            : fitter.Prune(stage.Part("pruning", 0, 0.8), Start);
        return fitter.Ascend(stage.Part("ascent", 0.8, 1), rough.Model, rough.Background, tolerance: 0);

        Fit Start(ResumableStage start)
        {
            Affiliations members = relaxed.Model.Where((vertex, entry) => Members.IsSubstantial(relaxed.Model, vertex, entry));
            return fitter.Ascend(start, members, relaxed.Background);
        }
    }
}
