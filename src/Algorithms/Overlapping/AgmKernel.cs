using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping;

/// <summary>
/// The community-affiliation graph model (Yang and Leskovec, 2012), from the members that <see cref="BigClamKernel"/> finds.
/// <para>Objective: the likelihood of the graph when each community links two of its members with its own chance p, and
/// any two vertices are linked with the chance ε; times the prior of <see cref="MembershipChooser"/>. It is BigCLAM's
/// model with one strength, √−ln(1 − p), for all members.</para>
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
    private static FittedCover FitMembers(ResumableStage stage, Fitter strengths, Fit relaxed, int? communities)
    {
        MembershipFitter fitter = new(strengths.Network, strengths.Resolution, relaxed.Model);
        stage = stage with { Label = "moving members" };
        Fit rough = communities is { } count
            ? fitter.Exchange(stage.Part("exchange", 0, 0.8), resizing => fitter.Resize(resizing, Start, count))
            : fitter.Prune(stage.Part("pruning", 0, 0.8), Start);
        Fit fit = fitter.Ascend(stage.Part("ascent", 0.8, 1), rough.Model, rough.Background, tolerance: 0);
        fit = fitter.Estimate(fit.Model, fit.Background, tolerance: 1e-6);
        Group[] groups = Covers.Columns(fit.Model, withStrengths: false);
        return new(Covers.Complete(fitter.Network.Job, groups), fit.Likelihood, fit.Background);

        Fit Start(ResumableStage start) => fitter.Ascend(start, BigClamKernel.Substantial(relaxed.Model), relaxed.Background);
    }
}
