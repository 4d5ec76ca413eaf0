using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// Looks for an answer to a <see cref="SizedProblem"/> by tabu search: it holds a set of the right size, and swaps in whoever
/// most helps the members that lack neighbours. It finds in moments what branching may take ages to reach, and proves nothing.
/// </summary>
internal sealed class SwapSearch
{
    private const int MovesPerStart = 400;
    private const int ShortestTabu = 3;

    private ulong[] _sets = new ulong[16];
    private int[] _links = new int[64];
    private int[] _tabuUntil = new int[64];
    private int _words;
    private int _draws;

    /// <summary>After a success, the answer.</summary>
    public Span<ulong> Chosen => _sets.AsSpan(0, _words);

    private Span<ulong> Outside => _sets.AsSpan(_words, _words);

    private Span<ulong> Needy => _sets.AsSpan(2 * _words, _words);

    /// <summary>Gives up once the effort has no more than <paramref name="reserve"/> left.</summary>
    public bool TryFind(SizedProblem problem, Search search, long reserve)
    {
        (_words, _draws) = (problem.Matrix.Words, (int)search.Effort.Spent);
        while (search.Effort.Left > reserve)
        {
            Start(problem, search);
            for (int move = 1; move <= MovesPerStart + problem.Size && search.Effort.Left > reserve; move++)
            {
                if (MarkNeedy(problem.Needed) == 0)
                {
                    if (!problem.MayFallApart || IsConnected(problem.Matrix))
                    {
                        return true;
                    }

                    break;
                }

                int entering = Best(problem, Outside, move, +1, search);
                if (entering < 0)
                {
                    break;
                }

                Toggle(problem.Matrix, entering, +1);
                _tabuUntil[entering] = move + 1 + (int)(search.TieBreak(_draws++) % ShortestTabu);
                MarkNeedy(problem.Needed + 1);
                int leaving = Best(problem, Chosen, move, -1, search) is >= 0 and int worst ? worst : entering;
                Toggle(problem.Matrix, leaving, -1);
                _tabuUntil[leaving] = move + ShortestTabu + (int)(search.TieBreak(_draws++) % (2 * ShortestTabu));
            }
        }

        return false;
    }

    /// <summary>Grows the seeds greedily from one random vertex.</summary>
    private void Start(SizedProblem problem, Search search)
    {
        BitMatrix matrix = problem.Matrix;
        Scratch.Zeroed(ref _sets, 3 * _words);
        Scratch.Zeroed(ref _links, matrix.Count);
        Scratch.Zeroed(ref _tabuUntil, matrix.Count);
        Outside.IncludeFirst(matrix.Count);
        for (int count = 0; count < problem.Size; count++)
        {
            int next = count < problem.Seeds ? count
                : count == problem.Seeds ? count + (int)(search.TieBreak(_draws++) % (uint)(matrix.Count - count))
                : Best(problem, Outside, 1, +1, search);
            Toggle(matrix, next, +1);
            MarkNeedy(Math.Min(count, (int)((long)problem.Needed * count / problem.Size) + 1));
        }

        search.Effort.Spend(matrix.Count);
    }

    private int MarkNeedy(int enough)
    {
        Span<ulong> needy = Needy;
        needy.Clear();
        foreach (int member in Bits.Members(Chosen))
        {
            needy[member >> 6] |= (_links[member] < enough ? 1UL : 0) << member;
        }

        return Bits.Count(needy);
    }

    /// <summary>The vertex that does most (or, with a sign of −1, least) for the needy and lacks least itself.</summary>
    private int Best(SizedProblem problem, ReadOnlySpan<ulong> among, int move, int sign, Search search)
    {
        (int best, long bestScore, int seen) = (-1, long.MinValue, 0);
        (uint salt, int seeds, int needed) = (search.TieBreak(_draws++) | 1, problem.Seeds, problem.Needed);
        ReadOnlySpan<ulong> needy = Needy;
        foreach (int vertex in Bits.Members(among))
        {
            seen++;
            long worth = ((long)(Bits.CountCommon(problem.Matrix[vertex], needy) - Math.Max(0, needed - _links[vertex])) << 14) + _links[vertex];
            long score = ((sign * worth) << 8) + ((uint)(vertex + 1) * salt >> 24);
            if (score > bestScore && _tabuUntil[vertex] <= move && vertex >= seeds)
            {
                (best, bestScore) = (vertex, score);
            }
        }

        search.Effort.Spend(16 + problem.Size + ((long)seen * (5 + _words) / 2));
        return best;
    }

    private void Toggle(BitMatrix matrix, int vertex, int change)
    {
        Chosen[vertex >> 6] ^= 1UL << vertex;
        Outside[vertex >> 6] ^= 1UL << vertex;
        foreach (int neighbour in Bits.Members(matrix[vertex]))
        {
            _links[neighbour] += change;
        }
    }

    private bool IsConnected(BitMatrix matrix)
    {
        Span<ulong> unreached = Needy;
        Chosen.CopyTo(unreached);
        unreached.Exclude(0);
        for (Stack<int> waiting = new([0]); waiting.TryPop(out int vertex);)
        {
            foreach (int neighbour in Bits.Common(matrix[vertex], unreached))
            {
                unreached.Exclude(neighbour);
                waiting.Push(neighbour);
            }
        }

        return Bits.Count(unreached) == 0;
    }
}
