using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Local.QuasiCliques;

namespace Coterie.Algorithms.Local;

/// <param name="UpperBound">No valid set with the seeds is larger. 0 if there is proved to be none.</param>
/// <param name="Optimal">Whether the answer is proved to be a largest one.</param>
public readonly record struct ProvedFigures(QuasiCliqueFigures Figures, long UpperBound, bool Optimal);

/// <summary>
/// The largest α-quasi-clique with the seeds, exactly.
/// <para>Objective: that of <see cref="RnnSearch"/>, whose answer it starts from. A size can be possible when a smaller
/// one is not, so sizes are ruled out one by one from the top, each by <see cref="BranchAndBound"/>, while
/// <see cref="SwapSearch"/> raises the answer from below.</para>
/// <para>Guarantees: a complete answer is a largest one, and not-found is proved. At a limit the answer is the best
/// found, and the bound is true.</para>
/// <para>Cost: exponential at worst, as the problem is NP-hard. The effort bounds it.</para>
/// </summary>
public sealed class QuasiCliqueSearch
{
    // Proof and search take turns with a growing allowance, so that an easy case stays cheap.
    private const long FirstTurn = 1 << 20;
    private const int ProofShare = 4;
    private const long UnprovableTurn = 16 * FirstTurn;

    // How many sizes above the best are tried for an answer.
    private const int SizesTried = 3;

    private readonly RnnSearch _heuristic = new();
    private readonly Region _region = new();
    private readonly SizedProblem _problemToProve = new();
    private readonly SizedProblem _problemToTry = new();
    private readonly BranchAndBound _prover = new();
    private readonly SwapSearch _swaps = new();
    private int[] _best = [];
    private int _upperBound;

    public async ValueTask<Found<ProvedFigures>> RunAsync(Search search, Fraction alpha)
    {
        Found<QuasiCliqueFigures> start = await _heuristic.RunAsync(search, alpha);
        MajorityRule rule = new(alpha);
        _best = start.Figures.Valid ? start.Members : [];
        _upperBound = (int)Math.Min(start.Figures.Bounds.B2, search.Graph.VertexCount);
        int floor = Math.Max(_best.Length, search.Seeds.Length - 1);
        if (_upperBound > floor && !search.Effort.Exhausted && await _region.TryGatherAsync(search, rule, floor + 1, _upperBound))
        {
            _upperBound = Math.Max(floor, Math.Min(_upperBound, _region.Matrix.Count));
            CloseGap(search, rule);
        }
        else if (IsOpen(search)
            && !rule.ImpliesTwoHops
            && await _region.TryGatherAsync(search, rule, floor + 1, _upperBound, mostHops: 2))
        {
            Improve(search, rule, UnprovableTurn);
        }

        long bound = _upperBound < search.Seeds.Length ? 0 : _upperBound;
        bool proved = bound == _best.Length;
        ProvedFigures figures = new(start.Figures with { Valid = _best.Length > 0 }, bound, Optimal: proved && bound > 0);
        if (!proved)
        {
            return new(_best.Length > 0 ? _best : search.Seeds, Ending.LimitReached, figures);
        }

        return new(_best, bound == 0 ? Ending.NotFound : Ending.Complete, figures);
    }

    /// <summary>Whether a larger answer is still possible, and there is effort left to look for it.</summary>
    private bool IsOpen(Search search) =>
        _upperBound > Math.Max(_best.Length, search.Seeds.Length - 1)
            && _best.Length < search.MaxSize
            && !search.Effort.Exhausted;

    /// <summary>Lowers the upper bound by proof and raises the answer by search, in turns, until they meet.</summary>
    private void CloseGap(Search search, MajorityRule rule)
    {
        bool posed = false;
        for (long turn = FirstTurn; IsOpen(search); turn = Math.Min(2 * turn, long.MaxValue / 16))
        {
            long reserve = Math.Max(0, search.Effort.Left - turn);
            while (IsOpen(search) && search.Effort.Left > reserve)
            {
                if (!posed && _problemToProve.TryPose(_region, search, rule, _upperBound))
                {
                    posed = true;
                    _prover.Start(_problemToProve);
                }

                Verdict verdict = posed ? _prover.Continue(search.Effort, reserve) : Verdict.Impossible;
                if (verdict == Verdict.Impossible)
                {
                    _upperBound--;
                    posed = false;
                }
                else if (verdict == Verdict.Found && _upperBound <= search.MaxSize)
                {
                    _best = _problemToProve.VerticesOf(_prover.Possible);
                }
                else if (verdict == Verdict.Found)
                {
                    // The largest is over the size limit, so all that is left to do is find a good one within it.
                    Improve(search, rule, UnprovableTurn);
                    return;
                }
            }

            Improve(search, rule, turn / ProofShare);
        }
    }

    /// <summary>Tries the next few sizes above the best answer, and starts again from each success.</summary>
    private void Improve(Search search, MajorityRule rule, long allowance)
    {
        for (int ahead = 1; ahead <= SizesTried && IsOpen(search); ahead++)
        {
            int size = Math.Max(_best.Length, search.Seeds.Length - 1) + ahead;
            if (size <= Math.Min(_upperBound, search.MaxSize) && _problemToTry.TryPose(_region, search, rule, size)
                && _swaps.TryFind(_problemToTry, search, Math.Max(0, search.Effort.Left - (allowance / SizesTried))))
            {
                _best = _problemToTry.VerticesOf(_swaps.Chosen);
                ahead = 0;
            }
        }
    }
}
