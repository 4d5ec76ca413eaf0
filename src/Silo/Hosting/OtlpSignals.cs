using Microsoft.Extensions.Configuration;

namespace Coterie.Silo.Hosting;

/// <summary>Which signals go out by OTLP. OpenTelemetry's SDK for .NET leaves the OTEL_…_EXPORTER variables to its host.</summary>
internal sealed record OtlpSignals(bool Traces, bool Metrics, bool Logs)
{
    private static readonly string[] EndpointKinds = ["", "TRACES_", "METRICS_", "LOGS_"];

    public bool Any => Traces || Metrics || Logs;

    public static OtlpSignals Read(IConfiguration variables)
    {
        bool isDisabled = string.Equals(variables["OTEL_SDK_DISABLED"]?.Trim(), "true", StringComparison.OrdinalIgnoreCase);
        bool hasEndpoint = EndpointKinds.Any(kind => !string.IsNullOrEmpty(variables[$"OTEL_EXPORTER_OTLP_{kind}ENDPOINT"]));
        return new(IsExported("TRACES"), IsExported("METRICS"), IsExported("LOGS"));

        bool IsExported(string signal) => !isDisabled && ExportersOf(variables, signal) is var names
            && (names.Length == 0 ? hasEndpoint : names.Contains("otlp"));
    }

    /// <summary>Such as "OTEL_TRACES_EXPORTER=zipkin". The server has /metrics and a log on its console in any case.</summary>
    public static IEnumerable<string> FindUnknown(IConfiguration variables) =>
        from signal in EndpointKinds.Skip(1).Select(kind => kind.TrimEnd('_'))
        from name in ExportersOf(variables, signal)
        where (signal, name) is not ((_, "otlp" or "none") or ("METRICS", "prometheus") or ("LOGS", "console"))
        select $"OTEL_{signal}_EXPORTER={name}";

    private static string[] ExportersOf(IConfiguration variables, string signal) => (variables[$"OTEL_{signal}_EXPORTER"] ?? "")
        .ToLowerInvariant()
        .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
