namespace Coterie.Algorithms.Explaining;

/// <summary>
/// The strongest chain of members from a seed to each member, by a label-setting search with two criteria.
/// <para>Objective: the path whose lightest edge is heaviest, and of those one with the fewest edges. Without weights it is a shortest
/// path.</para>
/// <para>Guarantees: exact. The paths need not form a tree: before a light edge, a short way serves as well as a wide one. So a member
/// passes on every path that is shorter than all wider ones to it.</para>
/// <para>Cost: the edges between the members, once for each such path. Without weights there is one a member.</para>
/// </summary>
public sealed class WidestPaths
{
    private const int None = -1;

    private readonly List<Label> _labels = [];
    private readonly PriorityQueue<int, (double MinusWidth, int Length, int Label)> _queue = new();
    private readonly List<Progress> _progress = [];

    /// <summary>How many vertices the path to a member has, with both its ends. 0 if no seed reaches it through members.</summary>
    public int LengthOf(int member) => _progress[member].Best is var best and not None ? _labels[best].Length : 0;

    /// <summary>The slots on the path to a member, from the seed on.</summary>
    public int[] PathTo(int member)
    {
        int[] path = new int[LengthOf(member)];
        for (int label = _progress[member].Best; label != None; label = _labels[label].Previous)
        {
            path[_labels[label].Length - 1] = _labels[label].Slot;
        }

        return path;
    }

    public void Find(MemberGraph graph, Effort effort)
    {
        _labels.Clear();
        _queue.Clear();
        _progress.Clear();
        _progress.AddRange(Enumerable.Repeat(new Progress(None, Shortest: int.MaxValue, LastOffered: None), graph.Vertices.Length));
        foreach (int seed in graph.SeedSlots)
        {
            Offer(new(seed, double.PositiveInfinity, Length: 1, Previous: None));
        }

        int unreached = _progress.Count;
        while (unreached > 0 && _queue.TryDequeue(out int next, out _))
        {
            Label label = _labels[next];
            Progress known = _progress[label.Slot];
            if (label.Length >= known.Shortest)
            {
                continue;
            }

            unreached -= known.Best == None ? 1 : 0;
            _progress[label.Slot] = known with { Best = known.Best == None ? next : known.Best, Shortest = label.Length };
            foreach ((int member, double weight) in graph.TiesOf(label.Slot))
            {
                Offer(new(member, Math.Min(label.Width, weight), label.Length + 1, next));
            }

            effort.Spend(Effort.StepsPerVertex + graph.TiesOf(label.Slot).Length);
        }
    }

    /// <summary>Queues a path, unless one is known that is as wide and as short. Those that have left the queue are all as wide.</summary>
    private void Offer(Label label)
    {
        Progress known = _progress[label.Slot];
        bool isBeaten = known.LastOffered != None
            && _labels[known.LastOffered].Width >= label.Width
            && _labels[known.LastOffered].Length <= label.Length;
        if (isBeaten || label.Length >= known.Shortest)
        {
            return;
        }

        _progress[label.Slot] = known with { LastOffered = _labels.Count };
        _queue.Enqueue(_labels.Count, (-label.Width, label.Length, _labels.Count));
        _labels.Add(label);
    }

    /// <summary>A path, as its last vertex and the label of the path before that.</summary>
    /// <param name="Width">The weight of its lightest edge.</param>
    private readonly record struct Label(int Slot, double Width, int Length, int Previous);

    /// <param name="Best">The slot's first label to leave the queue, which is its answer.</param>
    /// <param name="Shortest">The length of the last that it has passed on.</param>
    private readonly record struct Progress(int Best, int Shortest, int LastOffered);
}
