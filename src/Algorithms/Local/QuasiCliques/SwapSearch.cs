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

    // One number orders vertices by their net help, then by their links, and then by a random byte.
    private const int LinkBits = 14;
    private const int RandomBits = 8;

    private ulong[] _sets = new ulong[16];
    private int[] _links = new int[64];
    private int[] _tabuUntil = new int[64];
    private int _words;
    private int _draws;

    /// <summary>After a success, the answer.</summary>
    public Span<ulong> Chosen => _sets.AsSpan(0, _words);

    private Span<ulong> Outside => _sets.AsSpan(_words, _words);

    private Span<ulong> Deficient => _sets.AsSpan(2 * _words, _words);

    /// <summary>Gives up once the effort has no more than <paramref name="reserve"/> left.</summary>
    public bool TryFind(SizedProblem problem, Search search, long reserve)
    {
        _words = problem.Matrix.Words;
        _draws = (int)search.Effort.Spent;
        while (search.Effort.Left > reserve)
        {
            Start(problem, search);
            for (int move = 1; move <= MovesPerStart + problem.Size && search.Effort.Left > reserve; move++)
            {
                if (MarkDeficient(problem.Needed) == 0)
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
                _tabuUntil[entering] = move + 1 + (int)(Draw(search) % ShortestTabu);
                MarkDeficient(problem.Needed + 1);
                int worst = Best(problem, Chosen, move, -1, search);
                int leaving = worst >= 0 ? worst : entering;
                Toggle(problem.Matrix, leaving, -1);
                _tabuUntil[leaving] = move + ShortestTabu + (int)(Draw(search) % (2 * ShortestTabu));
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
            Toggle(matrix, ChooseForStart(problem, count, search), +1);
            MarkDeficient(Math.Min(count, (int)((long)problem.Needed * count / problem.Size) + 1));
        }

        search.Effort.Spend(matrix.Count);
    }

    /// <summary>A start takes the seeds, then one random vertex, and then the best outsider each time.</summary>
    private int ChooseForStart(SizedProblem problem, int count, Search search)
    {
        if (count < problem.Seeds)
        {
            return count;
        }

        return count == problem.Seeds
            ? count + (int)(Draw(search) % (uint)(problem.Matrix.Count - count))
            : Best(problem, Outside, move: 1, +1, search);
    }

    private uint Draw(Search search) => search.TieBreak(_draws++);

    /// <summary>Marks the members with too few neighbours in the set, and counts them.</summary>
    private int MarkDeficient(int enough)
    {
        Span<ulong> deficient = Deficient;
        deficient.Clear();
        foreach (int member in Bits.Members(Chosen))
        {
            deficient[member >> 6] |= (_links[member] < enough ? 1UL : 0) << member;
        }

        return Bits.Count(deficient);
    }

    /// <summary>
    /// The vertex that does most (or, with a sign of −1, least) for the deficient members and lacks least itself.
    /// </summary>
    private int Best(SizedProblem problem, ReadOnlySpan<ulong> among, int move, int sign, Search search)
    {
        int best = -1;
        long bestScore = long.MinValue;
        int seen = 0;
        int weighed = 0;
        uint salt = Draw(search) | 1;
        int seeds = problem.Seeds;
        int needed = problem.Needed;
        ReadOnlySpan<ulong> deficient = Deficient;
        foreach (int vertex in Bits.Members(among))
        {
            seen++;
            int lacking = Math.Max(0, needed - _links[vertex]);

            // Most outsiders have too few links to win even if all of them helped.
            if (sign > 0 && _links[vertex] - lacking < bestScore >> (LinkBits + RandomBits))
            {
                continue;
            }

            weighed++;
            int helped = Bits.CountCommon(problem.Matrix[vertex], deficient);
            long worth = ((long)(helped - lacking) << LinkBits) + _links[vertex];
            long score = ((sign * worth) << RandomBits) + ((uint)(vertex + 1) * salt >> (32 - RandomBits));
            if (score > bestScore && _tabuUntil[vertex] <= move && vertex >= seeds)
            {
                best = vertex;
                bestScore = score;
            }
        }

        search.Effort.Spend(16 + problem.Size + seen + ((long)weighed * (3 + _words) / 2));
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
        Span<ulong> unreached = Deficient;
        Chosen.CopyTo(unreached);
        unreached.Exclude(0);
        Stack<int> waiting = new([0]);
        while (waiting.TryPop(out int vertex))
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
