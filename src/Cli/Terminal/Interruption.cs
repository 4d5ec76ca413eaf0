using System.Runtime.InteropServices;

namespace Coterie.Cli.Terminal;

/// <summary>The first Ctrl-C or SIGTERM cancels the work. A second ends the process as it is.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _signals;

    public Interruption() => _signals = [Register(PosixSignal.SIGINT), Register(PosixSignal.SIGTERM)];

    public CancellationToken Token => _source.Token;

    public bool ByCtrlC { get; private set; }

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _source.Dispose();
    }

    private PosixSignalRegistration Register(PosixSignal signal) => PosixSignalRegistration.Create(signal, Handle);

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !_source.IsCancellationRequested;
        ByCtrlC |= context.Signal == PosixSignal.SIGINT;
        _ = _source.CancelAsync();
    }
}
