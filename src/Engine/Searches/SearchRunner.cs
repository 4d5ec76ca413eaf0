using Coterie.Algorithms;
using Coterie.Algorithms.Explaining;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Measures;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Searches;

/// <summary>Answers a request's queries one at a time: from names to vertices, through the kernel, and back to names.</summary>
internal sealed class SearchRunner(
    EngineContext engine,
    StoredGraph graph,
    IndexedVersion? index,
    SearchRequest request,
    Pacer pacer,
    WorkspacePool workspaces,
    CancellationToken cancellation) : IDisposable
{
    // Scratch memory follows the work done, and a worker should not keep what one giant search needed.
    private const long EffortThatBloats = 10_000_000;

    // A message in a cluster holds 100 MiB, and a character takes up to three bytes.
    private const long LargestAnswer = 30_000_000;

    private readonly SearchMethod _method = request.Method;
    private readonly EngineSettings _settings = engine.Settings;
    private SearchedGraph _searched = null!;
    private SearchDescriber? _describer;
    private GraphSide? _side;
    private Workspace? _workspace;

    public string MethodName { get; } = OptionSet.Of(request.Method.GetType()).Method!.Name;

    /// <summary>The size of the answers so far.</summary>
    public long Characters { get; private set; }

    /// <summary>Taken when a search first needs it, so that a request that waits holds none.</summary>
    private Workspace Workspace => _workspace ??= workspaces.Take();

    public async ValueTask<SearchOutcome> AnswerAsync(IReadOnlyList<string> seeds)
    {
        // This comes before the first time slice, and a fault in a side or an exclusion is one of the whole request.
        _side ??= _method.Side is { } side ? GraphSide.Require(await engine.Opener.ReadSidesAsync(request.Lease.Content), side) : null;
        _searched ??= await SearchedGraph.OpenAsync(engine.Opener, request.Lease.Content, graph, _method);
        _describer ??= _method.Describe ? await SearchDescriber.OpenAsync(engine.Opener, request.Lease.Content, _searched) : null;
        using CancellationTokenSource deadline = new(_method.Timeout, _settings.Time);
        using CancellationTokenRegistration link =
            cancellation.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), deadline);
        try
        {
            return new(seeds, await SearchInSlicesAsync(seeds, deadline.Token), null);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested && deadline.IsCancellationRequested)
        {
            _workspace?.Release();
            string message = $"The search passed its --timeout of {_method.Timeout.TotalSeconds} s; it may be tried again.";
            return new(seeds, null, new(ErrorCodes.Timeout, message));
        }
        catch (CoterieException error) when (error.Code is not (ErrorCodes.Unavailable or ErrorCodes.DamagedData or ErrorCodes.Busy))
        {
            return new(seeds, null, new(error.Code, error.Message));
        }
        catch (OutOfMemoryException error)
        {
            _workspace?.Release();
            engine.Logger.RanOutOfMemory(error, $"a search with {MethodName}");
            string message = "The search needs more memory than the silo has left; lower --max-size or --effort.";
            return new(seeds, null, new(ErrorCodes.LimitExceeded, message));
        }
        catch (Exception error)
        {
            _workspace?.Release();
            if (error is CoterieException or OperationCanceledException or TransientException or TimeoutException)
            {
                throw;
            }

            engine.Logger.SearchFailed(error, MethodName, request.Lease.Graph);
            return new(seeds, null, new(ErrorCodes.Internal, "The search failed inside Coterie; the server's log has the cause."));
        }
        finally
        {
            _searched.Release();
        }
    }

    public void Dispose() => ReturnWorkspace();

    private static SearchStatus StatusOf(Ending ending) => ending switch
    {
        Ending.Complete => SearchStatus.Complete,
        Ending.NotFound => SearchStatus.NotFound,
        _ => SearchStatus.LimitReached,
    };

    private static long CharactersOf(IEnumerable<string> names) => names.Sum(name => name.Length + 2L);

    private void ReturnWorkspace()
    {
        if (_workspace is not null)
        {
            workspaces.Return(_workspace);
            _workspace = null;
        }
    }

    private async ValueTask<SearchResult> SearchInSlicesAsync(IReadOnlyList<string> names, CancellationToken deadline)
    {
        while (true)
        {
            await pacer.BeginSearchAsync(deadline);
            try
            {
                return await SearchAsync(names);
            }
            catch (SetAsideException)
            {
                DropAll();
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Busy && Reservation.Current is { WasRefused: true } memory)
            {
                DropAll();
                await pacer.WaitForMemoryAsync(memory);
            }
        }
    }

    private void DropAll()
    {
        _workspace?.Release();
        ReturnWorkspace();
        _searched.Release();
    }

    private async ValueTask<SearchResult> SearchAsync(IReadOnlyList<string> names)
    {
        int[] seeds = await FindSeedsAsync(names);
        Found<SearchDetails> found = await RunAsync(seeds, run: 0);
        (int[] members, Ending ending, SearchDetails details) = found;
        if (_method.Runs > 1)
        {
            Stability stability = new();
            stability.Add(members);
            for (int run = 1; run < _method.Runs; run++)
            {
                stability.Add((await RunAsync(seeds, run)).Members);
            }

            details = details with { Stability = stability.Value };
        }

        SetFigures figures = found.Measured ?? await Workspace.Get<SetMeasures>().MeasureAsync(_searched.View, members);
        SearchResult result = new(
            names,
            MethodName,
            request.Lease.Version,
            StatusOf(ending),
            members.Length,
            await NameAsync(members),
            Array.TrueForAll(seeds, seed => Array.BinarySearch(members, seed) >= 0),
            figures.InternalEdges,
            figures.BoundaryEdges,
            figures.Density,
            figures.Conductance,
            details)
        {
            Excluded = _searched.Excluded,
        };
        result = _method.Explain || _method.Describe ? await AnnotateAsync(result, members, seeds) : result;
        return _side is null ? result : result.LimitedTo(_side);
    }

    /// <summary>This work may be paused like a run, but it is not held to the search's effort.</summary>
    private async ValueTask<SearchResult> AnnotateAsync(SearchResult result, int[] members, int[] seeds)
    {
        Effort effort = pacer.BeginRun(long.MaxValue);
        MemberGraph inner = Workspace.Get<MemberGraph>();
        await inner.LoadAsync(_searched.View, _searched.SortByName(members), seeds, effort);
        result = _describer?.Describe(result, inner) ?? result;
        if (_method.Explain)
        {
            result = result with { Evidence = await ExplainAsync(result, inner, effort) };
        }

        ReleaseIfBloated(effort);
        return result;
    }

    private async ValueTask<MemberEvidence[]> ExplainAsync(SearchResult result, MemberGraph inner, Effort effort)
    {
        WidestPaths paths = Workspace.Get<WidestPaths>();
        paths.Find(inner, effort);
        List<string> names = [.. result.Members];
        while (names.Count < inner.Vertices.Length)
        {
            names.AddRange(await _searched.NameAsync([inner.Vertices[names.Count]]));
        }

        SearchExplainer explainer = new(inner, paths, [.. names]);
        long room = LargestAnswer - CharactersOf(result.Members) - CharactersOf(result.Central ?? []);
        long characters = explainer.CountCharacters(room);
        Characters += characters;
        return characters <= room ? await explainer.ListAsync() : throw new CoterieException(
            ErrorCodes.LimitExceeded,
            $"With --explain the answer has more than {LargestAnswer:N0} characters, the most in one answer; lower --max-size.");
    }

    private async ValueTask<Found<SearchDetails>> RunAsync(int[] seeds, int run)
    {
        Effort effort = pacer.BeginRun(_method.Effort);
        Search search = new(_searched.View, seeds, _method.MaxSize, _method.RandomSeed + run, effort);
        Found<SearchDetails> found = await SearchKernels.RunAsync(_method, new(search, Workspace, NameAsync, index));
        ReleaseIfBloated(effort);
        return found;
    }

    private void ReleaseIfBloated(Effort effort)
    {
        if (effort.Spent > EffortThatBloats || pacer.AllocatedInRun() > workspaces.MostBytesOfOne)
        {
            _workspace?.Release();
        }
    }

    private async ValueTask<string[]> NameAsync(int[] members)
    {
        string[] names = await _searched.NameAsync(members);
        long characters = CharactersOf(names);
        Characters += characters;
        return characters <= LargestAnswer ? names : throw new CoterieException(
            ErrorCodes.LimitExceeded,
            $"The members' names have more than {LargestAnswer:N0} characters, the most in one answer; lower --max-size.");
    }

    private async ValueTask<int[]> FindSeedsAsync(IReadOnlyList<string> names)
    {
        if (names.Count == 0 || names.Contains(null!))
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "A search needs at least one seed, and each must be a name.");
        }

        if (names.Count > _settings.MaxSeeds)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The search has {names.Count} seeds, and the limit --max-seeds is {_settings.MaxSeeds}.");
        }

        int[] seeds = new int[names.Count];
        for (int i = 0; i < seeds.Length; i++)
        {
            seeds[i] = await _searched.FindSeedAsync(names[i]);
        }

        seeds = seeds.Length == 1 ? seeds : [.. seeds.Distinct().Order()];
        return seeds.Length <= _method.MaxSize ? seeds : throw new CoterieException(
            ErrorCodes.InvalidOption, $"The search has {seeds.Length} seeds, which is more than its --max-size of {_method.MaxSize}.");
    }
}
