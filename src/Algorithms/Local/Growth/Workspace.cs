namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// One worker's kernels. A kernel object owns its scratch memory and serves one search at a time,
/// so a worker that keeps its workspace allocates little more than its answers.
/// </summary>
public sealed class Workspace
{
    private readonly Dictionary<Type, object> _kernels = [];

    public TKernel Get<TKernel>()
        where TKernel : class, new()
    {
        if (!_kernels.TryGetValue(typeof(TKernel), out object? kernel))
        {
            kernel = new TKernel();
            _kernels[typeof(TKernel)] = kernel;
        }

        return (TKernel)kernel;
    }

    /// <summary>Lets go of the scratch memory, which an unusually large search may have grown.</summary>
    public void Release() => _kernels.Clear();
}
