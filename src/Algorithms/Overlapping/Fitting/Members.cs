namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// Tells members from vertices that merely have a few edges into a community. Every vertex is a member of its home. In
/// another community it must be strong enough, and its edges there must pay for naming it as a member.
/// </summary>
internal sealed class Members
{
    private readonly Affiliations _model;
    private readonly long[] _degrees;
    private readonly double _threshold;

    // For each community, its share of the edges that the model expects.
    private readonly double[] _volumeShares;

    // The share of all edges that lie outside their vertex's home.
    private readonly double _strayShare;

    public Members(Network network, Affiliations model)
    {
        _model = model;
        _degrees = network.Graph.Strengths;
        _threshold = Threshold(network);
        _volumeShares = VolumeShares();
        double atHome = Enumerable.Range(0, model.Vertices).Where(vertex => !model[vertex].IsEmpty).Sum(EdgesAtHome);
        _strayShare = Math.Max(1, network.Graph.Arcs - atHome) / network.Graph.Arcs;
    }

    /// <summary>
    /// The paper's: two members are linked at least as often as any two vertices. A complete graph is taken to lack half an edge.
    /// </summary>
    public static double Threshold(Network network) =>
        Affiliation.StrengthFor(Math.Min(network.Edges, network.Pairs - 0.5) / network.Pairs);

    /// <summary>
    /// Whether the entry is worth a third of its vertex's expected edges, or a quarter of a typical member's strength.
    /// The paper's threshold alone sinks as a graph grows, until a couple of stray edges make a member.
    /// </summary>
    public static bool IsSubstantial(Affiliations model, int vertex, Affiliation entry)
    {
        double all = 0;
        foreach (Affiliation other in model[vertex])
        {
            all += other.Strength * model.Totals[other.Community];
        }

        double edges = entry.Strength * model.Totals[entry.Community];
        return 3 * edges >= all || 4 * edges >= model.Squares[entry.Community];
    }

    /// <summary>The model with only its members' entries.</summary>
    /// <param name="keepsCount">Whether a community that would be left without two members takes those who cannot pay.</param>
    public Affiliations Select(bool keepsCount)
    {
        Affiliations members = _model.Where(IsMember);
        return keepsCount ? _model.Where((vertex, entry) => IsMember(vertex, entry) || IsNeeded(vertex, entry)) : members;

        bool IsNeeded(int vertex, Affiliation entry) => members.Sizes[entry.Community] < 2 && IsStrong(vertex, entry);
    }

    private bool IsMember(int vertex, Affiliation entry) =>
        entry == _model.HomeOf(vertex) || (IsStrong(vertex, entry) && Pays(vertex, entry));

    private bool IsStrong(int vertex, Affiliation entry) => entry.Strength >= _threshold && IsSubstantial(_model, vertex, entry);

    /// <summary>
    /// Compares two Poisson means for the vertex's edges in the community. A member has at least those of a typical one,
    /// if its degree allows. An outsider's strays fall on the communities by their volumes, so a hub needs more edges than others do.
    /// </summary>
    private bool Pays(int vertex, Affiliation entry)
    {
        int size = _model.Sizes[entry.Community];
        double edges = EdgesIn(vertex, entry);
        double typical = Math.Min(_model.Squares[entry.Community], size - 1);
        double asMember = Math.Max(edges, Math.Min(typical, _degrees[vertex]));
        double asOutsider = Strays(vertex, edges) * _volumeShares[entry.Community];
        double gain = (edges * Math.Log(asMember / asOutsider)) - (asMember - asOutsider);
        double price = Math.Log((double)_model.Vertices / size) + (Math.Log(Math.Max(1, edges)) / 2);
        return asMember > asOutsider && gain > price;
    }

    /// <summary>The vertex's edges beside those at home and those in question, but at least the usual share of its degree.</summary>
    private double Strays(int vertex, double inQuestion) =>
        Math.Max(_degrees[vertex] - EdgesAtHome(vertex) - inQuestion, _strayShare * _degrees[vertex]);

    private double EdgesAtHome(int vertex) => EdgesIn(vertex, _model.HomeOf(vertex));

    /// <summary>The edges that the vertex expects in the community, scaled down if it expects more in all than it has.</summary>
    private double EdgesIn(int vertex, Affiliation entry)
    {
        double all = 0;
        foreach (Affiliation other in _model[vertex])
        {
            all += _model.ExpectedEdges(other);
        }

        return _model.ExpectedEdges(entry) * Math.Min(1, _degrees[vertex] / all);
    }

    private double[] VolumeShares()
    {
        double[] volumes = new double[_model.Communities];
        for (int vertex = 0; vertex < _model.Vertices; vertex++)
        {
            foreach (Affiliation entry in _model[vertex])
            {
                volumes[entry.Community] += EdgesIn(vertex, entry);
            }
        }

        double total = volumes.Sum();
        return Array.ConvertAll(volumes, volume => volume / total);
    }
}
