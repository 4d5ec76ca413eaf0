using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <summary>
/// A web-like graph that grows by preferential attachment and shrinks by preferential deletion (Deo and Cami, 2007).
/// <para>Objective: from one vertex with a loop, each step either links a new vertex to u, drawn with probability d(u)/2m,
/// or deletes u, drawn with probability (n − d(u))/(n² − 2m). An empty graph starts again at once.</para>
/// <para>Guarantees: both draws are exact. A negative weight counts as 0, and if all are 0 the draw is uniform.
/// Vertices are numbered from 1 in order of birth, and no number is used twice.</para>
/// <para>Cost: constant time for a step on average, and memory in proportion to the births.</para>
/// </summary>
public sealed class BirthDeathProcess
{
    private const int Lookahead = 16;

    private readonly double _birth;
    private readonly RandomStream _random;
    private readonly RandomPool<int> _living;

    // A lost edge stays listed until it is drawn.
    private readonly RandomPool<(int Child, int Parent)> _edges;

    // Every edge came with a birth, so a vertex's neighbours are its living children and its parent. The founder is its
    // own child.
    private (int Parent, int Children)[] _lives = [];

    // These are bits so that they stay in the processor's cache when the rest does not.
    private ulong[] _alive = [];
    private int _born;
    private int _founder;

    public BirthDeathProcess(double birth, long seed)
    {
        _birth = birth;
        _random = new(seed);
        _living = new(new(seed, 1));
        _edges = new(new(seed, 2));
        StartWithLoop();
    }

    public int Vertices => _living.Count;

    /// <summary>The loop counts as one, while its vertex lives.</summary>
    public int Edges { get; private set; }

    /// <summary>The number of the youngest vertex, living or not.</summary>
    public int Born => _born;

    public static long EstimateMemory(long steps, double birth) => (long)(80 * Math.Max(birth, 1 - (2 * birth)) * steps);

    /// <summary>Returns the vertex that died, if one did.</summary>
    public int? Step()
    {
        if (_random.NextDouble() < _birth)
        {
            AddVertex(DrawParent());
            return null;
        }

        int victim = DrawVictim();
        _living.RemoveDrawn();
        RemoveVertex(victim);
        if (Vertices == 0)
        {
            StartWithLoop();
        }

        return victim;
    }

    /// <summary>What the paper expects after many steps. It holds where births outnumber deaths.</summary>
    public static (double Vertices, double Edges) Expected(long steps, double birth) =>
        (((2 * birth) - 1) * steps, birth * ((2 * birth) - 1) * steps);

    /// <summary>The living vertices born after this one, each with the older vertex that it is linked to, if any.</summary>
    public IEnumerable<(int Vertex, int? Parent)> LivingAfter(int vertex) =>
        from younger in Enumerable.Range(vertex + 1, _born - vertex)
        where IsAlive(younger)
        select (younger, younger != _founder && IsAlive(_lives[younger].Parent) ? _lives[younger].Parent : (int?)null);

    /// <summary>The graph as it is now, without the loop.</summary>
    public GeneratedGraph Snapshot()
    {
        int[] numbers = LargeArrays.Uninitialized<int>(Vertices);
        int[] indexOf = LargeArrays.Uninitialized<int>(_born + 1);
        long[] edges = LargeArrays.Uninitialized<long>(Vertices);
        int index = 0;
        foreach ((int vertex, int? parent) in LivingAfter(0))
        {
            Prefetch.Element(indexOf, _lives[Math.Min(vertex + Lookahead, _born)].Parent);
            numbers[index] = vertex;
            indexOf[vertex] = index;
            edges[index] = parent is { } older ? EdgeKey.Of(indexOf[older], index) : EdgeKey.None;
            index++;
        }

        return GeneratedGraph.Of(Vertices, edges) with { Numbers = numbers };
    }

    private bool IsAlive(int vertex) => Bits.Has(_alive, vertex);

    private int DegreeOf(int vertex) => _lives[vertex].Children + (IsAlive(_lives[vertex].Parent) ? 1 : 0);

    private void StartWithLoop()
    {
        _founder = _born + 1;
        AddVertex(parent: _founder);
    }

    /// <summary>Draws a random end of a random edge, which picks a vertex in proportion to its degree.</summary>
    private int DrawParent()
    {
        while (Edges > 0)
        {
            (int child, int parent) = _edges.Draw();
            if (IsAlive(child) && IsAlive(parent))
            {
                return _random.Below(2) == 0 ? child : parent;
            }

            _edges.RemoveDrawn();
        }

        return _living.Draw();
    }

    /// <summary>
    /// Draws by rejection. Only the vertex with the loop can have the weight 0, so all weights are 0 only when it is
    /// alone.
    /// </summary>
    private int DrawVictim()
    {
        while (true)
        {
            Prefetch.Element(_lives, _living.Upcoming);
            int vertex = _living.Draw();
            if (Vertices == 1 || _random.Below(Vertices) >= DegreeOf(vertex))
            {
                return vertex;
            }
        }
    }

    private void AddVertex(int parent)
    {
        int child = ++_born;
        LargeArrays.Reserve(ref _lives, child + 1);
        Scratch.Reserve(ref _alive, (child / 64) + 1);
        _alive.AsSpan().Include(child);
        _lives[child].Parent = parent;
        _lives[parent].Children++;
        _living.Add(child);
        _edges.Add((child, parent));
        Edges++;
    }

    private void RemoveVertex(int vertex)
    {
        Edges -= DegreeOf(vertex) - (vertex == _founder ? 1 : 0);
        _alive.AsSpan().Exclude(vertex);
        _lives[_lives[vertex].Parent].Children--;
    }
}
