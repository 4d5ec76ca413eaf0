using System.Numerics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.QuasiCliques;

internal enum Verdict
{
    Found,
    Impossible,
    Unknown,
}

/// <summary>
/// Settles a <see cref="SizedProblem"/>. A node has the chosen members and the vertices still possible. It drops those
/// who cannot stay, bounds what is left by how many non-neighbours each member can still afford, and branches on a
/// non-neighbour of the weakest vertex. Any connected set at least that large, with no more non-neighbours each, is an
/// answer too.
/// <para>Beside hubs a node is wide: it has many times more candidates than places. Reviewing them all would cost far more than
/// it rules out, so such a node looks only at its members, and branches on a neighbour of the one with the fewest to spare.</para>
/// </summary>
internal sealed class BranchAndBound
{
    // What the look at a node can give instead of a vertex to branch on.
    private const int DeadEnd = -1;
    private const int Solved = -2;
    private const int Undecided = -3;

    private readonly List<int> _members = [];
    private readonly Stack<(int Members, int Vertex)> _branches = [];
    private readonly BitSlicedCounts _linksToGroup = new();
    private ulong[] _saved = new ulong[256];
    private ulong[] _sets = new ulong[16];

    // For each vertex, its neighbours among the possible vertices, and the chosen members that it has no edge to.
    private int[] _degrees = new int[64];
    private int[] _misses = new int[64];
    private BitMatrix _matrix = new();
    private (int Size, int Needed, int MostNonNeighbours, bool MayFallApart) _goal;
    private int _words;
    private long _steps;

    /// <summary>The chosen members and the candidates. After <see cref="Verdict.Found"/>, the answer.</summary>
    public Span<ulong> Possible => _sets.AsSpan(0, _words);

    private Span<ulong> Chosen => _sets.AsSpan(_words, _words);

    private Span<ulong> Candidates => _sets.AsSpan(2 * _words, _words);

    private Span<ulong> Temporary => _sets.AsSpan(3 * _words, _words);

    private bool IsWide => SizedProblem.IsWide(Bits.Count(Possible), _goal.Size);

    public void Start(SizedProblem problem)
    {
        _matrix = problem.Matrix;
        _words = problem.Matrix.Words;
        _goal = (problem.Size, problem.Needed, problem.MostNonNeighbours, problem.MayFallApart);
        Scratch.Zeroed(ref _sets, 4 * _words);
        Scratch.Reserve(ref _degrees, _matrix.Count);
        Scratch.Reserve(ref _misses, _matrix.Count);
        Possible.IncludeFirst(_matrix.Count);
        _members.Clear();
        _branches.Clear();
        for (int seed = 0; seed < problem.Seeds; seed++)
        {
            Choose(seed);
        }
    }

    /// <summary>Pauses once the effort has no more than <paramref name="reserve"/> left.</summary>
    public Verdict Continue(Effort effort, long reserve)
    {
        while (effort.Left > reserve)
        {
            _steps = 0;
            int pivot = IsWide ? ExamineMembers() : Undecided;
            pivot = pivot == Undecided ? ExamineAll() : pivot;
            effort.Spend(16 + (_steps * (3 + _words) / 4));
            if (pivot == Solved)
            {
                return Verdict.Found;
            }

            if (pivot != DeadEnd)
            {
                Branch(pivot);
            }
            else if (!TryBacktrack())
            {
                return Verdict.Impossible;
            }
        }

        return Verdict.Unknown;
    }

    /// <summary>Applies every rule and bound to the node, and returns the vertex to branch on.</summary>
    private int ExamineAll()
    {
        int weakest = Reduce();
        if (weakest == DeadEnd)
        {
            return DeadEnd;
        }

        int count = Bits.Count(Possible);
        if (_degrees[weakest] >= count - 1 - _goal.MostNonNeighbours)
        {
            return Solved;
        }

        if (_members.Count >= _goal.Size && !_goal.MayFallApart)
        {
            Chosen.CopyTo(Possible);
            return Solved;
        }

        return _members.Count < count && MayReachSize() ? Pivot(weakest) : DeadEnd;
    }

    /// <summary>Applies the rules and bounds that read only the members' rows, and returns the vertex to branch on.</summary>
    private int ExamineMembers()
    {
        int members;
        do
        {
            members = _members.Count;
            if (ReviewMembers() == DeadEnd)
            {
                return DeadEnd;
            }
        }
        while (_members.Count > members);

        Bits.Subtract(Possible, Chosen, Candidates);
        if (members >= _goal.Size)
        {
            return Undecided;
        }

        if (!MayReachSize())
        {
            return DeadEnd;
        }

        int neediest = NeediestMember();
        return neediest == Undecided ? Undecided : WeakestCandidateNextTo(neediest);
    }

    /// <summary>Of the members that still lack neighbours and cannot take just any candidate, the one with the fewest to spare.</summary>
    private int NeediestMember()
    {
        int candidates = Bits.Count(Candidates);
        int neediest = Undecided;
        int leastSpare = int.MaxValue;
        foreach (int member in _members.AsSpan())
        {
            int choices = Bits.CountCommon(_matrix[member], Candidates);
            int lacking = _goal.Needed - (_members.Count - 1 - _misses[member]);
            if (lacking > 0 && choices < candidates && choices - lacking < leastSpare)
            {
                neediest = member;
                leastSpare = choices - lacking;
            }
        }

        _steps += _members.Count;
        return neediest;
    }

    private int WeakestCandidateNextTo(int member)
    {
        int weakest = DeadEnd;
        int least = int.MaxValue;
        foreach (int candidate in Bits.Common(_matrix[member], Candidates))
        {
            int degree = Bits.CountCommon(_matrix[candidate], Possible);
            _steps++;
            if (degree < least)
            {
                weakest = candidate;
                least = degree;
            }
        }

        return weakest;
    }

    private void Choose(int vertex)
    {
        _members.Add(vertex);
        Chosen.Include(vertex);
    }

    /// <summary>Chooses the vertex, and saves the branch without it for backtracking.</summary>
    private void Branch(int vertex)
    {
        Scratch.Reserve(ref _saved, (_branches.Count + 1) * _words);
        Possible.CopyTo(_saved.AsSpan(_branches.Count * _words));
        _branches.Push((_members.Count, vertex));
        Choose(vertex);
    }

    private bool TryBacktrack()
    {
        if (!_branches.TryPop(out (int Members, int Vertex) branch))
        {
            return false;
        }

        foreach (int member in _members.AsSpan()[branch.Members..])
        {
            Chosen.Exclude(member);
        }

        _members.RemoveRange(branch.Members, _members.Count - branch.Members);
        _saved.AsSpan(_branches.Count * _words, _words).CopyTo(Possible);
        Possible.Exclude(branch.Vertex);
        return true;
    }

    /// <summary>Applies the rules until none does anything. Returns the possible vertex with the fewest neighbours.</summary>
    private int Reduce()
    {
        while (true)
        {
            int count = Bits.Count(Possible);
            int members = _members.Count;
            int weakest = count < _goal.Size ? DeadEnd : ReviewMembers();
            if (weakest == DeadEnd)
            {
                return DeadEnd;
            }

            if (_members.Count > members)
            {
                continue;
            }

            weakest = ReviewCandidates(weakest);
            if (Bits.Count(Possible) != count)
            {
                continue;
            }

            if (_goal.MayFallApart && !TryKeepConnected())
            {
                return DeadEnd;
            }

            if (Bits.Count(Possible) == count)
            {
                return weakest;
            }
        }
    }

    /// <summary>
    /// A member with no non-neighbour to spare rules out its non-neighbours, and one with no neighbour to spare brings
    /// in all it has.
    /// </summary>
    private int ReviewMembers()
    {
        Span<ulong> possible = Possible;
        Span<ulong> chosen = Chosen;
        int weakest = _members[0];
        for (int i = 0, count = _members.Count; i < count; i++)
        {
            int member = _members[i];
            ReadOnlySpan<ulong> row = _matrix[member];
            int misses = count - 1 - Bits.CountCommon(row, chosen);
            int degree = Bits.CountCommon(row, possible);
            _misses[member] = misses;
            _degrees[member] = degree;
            _steps += 2;
            if (misses > _goal.MostNonNeighbours || degree < _goal.Needed)
            {
                return DeadEnd;
            }

            for (int word = 0; word < possible.Length && misses == _goal.MostNonNeighbours; word++)
            {
                possible[word] &= row[word] | chosen[word];
            }

            if (degree == _goal.Needed && degree > count - 1 - misses)
            {
                Bits.Subtract(possible, chosen, Temporary);
                foreach (int neighbour in Bits.Common(row, Temporary))
                {
                    Choose(neighbour);
                }

                return member;
            }

            weakest = degree < _degrees[weakest] ? member : weakest;
        }

        return weakest;
    }

    /// <summary>
    /// Drops each candidate that lacks edges to too many members, has too few neighbours, or shares too few with the
    /// weakest or the latest member. Returns the weakest vertex that is left.
    /// </summary>
    private int ReviewCandidates(int weakest)
    {
        Span<ulong> possible = Possible;
        Span<ulong> chosen = Chosen;
        Span<ulong> candidates = Candidates;
        Bits.Subtract(possible, chosen, candidates);
        int first = weakest;
        int second = _members[^1];
        int members = _members.Count;
        ReadOnlySpan<ulong> firstRow = _matrix[first];
        ReadOnlySpan<ulong> secondRow = _matrix[second];
        int wanted = _goal.Size - members - 1 - (2 * _goal.MostNonNeighbours);
        foreach (int candidate in Bits.Members(candidates))
        {
            ReadOnlySpan<ulong> row = _matrix[candidate];
            int links = 0;
            int others = 0;
            int withFirst = 0;
            int withSecond = 0;
            for (int word = 0; word < row.Length; word++)
            {
                ulong near = row[word] & candidates[word];
                links += BitOperations.PopCount(row[word] & chosen[word]);
                others += BitOperations.PopCount(near);
                withFirst += BitOperations.PopCount(near & firstRow[word]);
                withSecond += BitOperations.PopCount(near & secondRow[word]);
            }

            int misses = members - links;
            int degree = links + others;
            _misses[candidate] = misses;
            _degrees[candidate] = degree;
            _steps += 4;
            if (misses > _goal.MostNonNeighbours || degree < _goal.Needed
                || withFirst < wanted + misses + _misses[first] + (row.Has(first) ? 0 : 1)
                || withSecond < wanted + misses + _misses[second] + (row.Has(second) ? 0 : 1))
            {
                possible.Exclude(candidate);
                candidates.Exclude(candidate);
            }
            else if (degree < _degrees[weakest])
            {
                weakest = candidate;
            }
        }

        return weakest;
    }

    /// <summary>Keeps only what the first seed reaches. False if that loses a member.</summary>
    private bool TryKeepConnected()
    {
        Span<ulong> unreached = Temporary;
        Span<ulong> waiting = Candidates;
        Possible.CopyTo(unreached);
        unreached.Exclude(0);
        waiting.Clear();
        waiting.Include(0);
        while (waiting.ContainsAnyExcept(0UL))
        {
            foreach (int vertex in Bits.Members(waiting))
            {
                waiting.Exclude(vertex);
                ReadOnlySpan<ulong> row = _matrix[vertex];
                for (int word = 0; word < row.Length; word++)
                {
                    waiting[word] = waiting[word] | (row[word] & unreached[word]);
                    unreached[word] = unreached[word] & ~row[word];
                }

                _steps += 3;
            }
        }

        Bits.Subtract(Possible, unreached, Possible);
        Bits.Subtract(Possible, Chosen, Candidates);
        return Bits.CountCommon(unreached, Chosen) == 0;
    }

    private bool MayReachSize() => FitsPartitionBound() && FitsMissingEdgeBudget();

    /// <summary>
    /// Bounds the size: of a member's non-neighbours among the candidates, only as many can join as it can still
    /// afford. The candidates are split among the members, starting with the member that rules out most.
    /// </summary>
    private bool FitsPartitionBound()
    {
        Span<ulong> rest = Temporary;
        Candidates.CopyTo(rest);
        int left = Bits.Count(rest);
        int bound = _members.Count + left;
        while (bound >= _goal.Size)
        {
            int best = -1;
            int bestNonNeighbours = 1;
            int bestSpare = 1;
            foreach (int member in _members.AsSpan())
            {
                int nonNeighbours = left - Bits.CountCommon(_matrix[member], rest);
                int spare = _goal.MostNonNeighbours - _misses[member];
                if (nonNeighbours * bestSpare > bestNonNeighbours * spare)
                {
                    best = member;
                    bestNonNeighbours = nonNeighbours;
                    bestSpare = spare;
                }
            }

            _steps += _members.Count;
            if (best < 0)
            {
                return true;
            }

            Bits.Intersect(rest, _matrix[best], rest);
            left = left - bestNonNeighbours;
            bound = bound - (bestNonNeighbours - bestSpare);
        }

        return false;
    }

    /// <summary>
    /// Even the best-linked candidates lack edges to some members. Checks that the members can afford those missing
    /// edges in total: first all members, then those of less than the mean degree, and so on.
    /// </summary>
    private bool FitsMissingEdgeBudget()
    {
        Span<ulong> group = Temporary;
        Chosen.CopyTo(group);
        for (int count = _members.Count; count > 1;)
        {
            long budget = 0;
            long degrees = 0;
            _linksToGroup.Reset(_words, count);
            foreach (int member in Bits.Members(group))
            {
                _linksToGroup.Add(_matrix[member]);
                budget += _goal.MostNonNeighbours - _misses[member];
                degrees += _degrees[member];
            }

            _steps += (count + 4L) * _linksToGroup.Depth;
            int wanted = Math.Max(0, _goal.Size - _members.Count);
            if (((long)wanted * count) - _linksToGroup.SumOfHighest(Candidates, wanted) > budget)
            {
                return false;
            }

            int before = count;
            foreach (int member in Bits.Members(group))
            {
                if ((long)_degrees[member] * before >= degrees)
                {
                    group.Exclude(member);
                    count--;
                }
            }
        }

        return true;
    }

    /// <summary>The weakest vertex if it is a candidate, and otherwise the weakest of its non-neighbours.</summary>
    private int Pivot(int weakest)
    {
        if (Candidates.Has(weakest))
        {
            return weakest;
        }

        Bits.Subtract(Candidates, _matrix[weakest], Temporary);
        int pivot = -1;
        foreach (int nonNeighbour in Bits.Members(Temporary))
        {
            pivot = pivot < 0 || _degrees[nonNeighbour] < _degrees[pivot] ? nonNeighbour : pivot;
        }

        return pivot;
    }
}
