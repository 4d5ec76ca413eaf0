using Coterie.Contracts.Methods;
using Coterie.Engine.Methods;
using Coterie.Engine.Searches;

namespace Coterie.Tests.Engine;

public class RegistrationTests
{
    [Fact]
    public void Every_declared_search_method_has_a_kernel() => Assert.All(
        MethodCatalog.Searches.All,
        method => Assert.True(SearchKernels.IsRegistered(method.Type), $"Register {method.Type.Name} in {nameof(SearchKernels)}."));

    [Fact]
    public void Every_declared_job_method_has_a_kernel() => Assert.All(
        MethodCatalog.Jobs.All,
        method => Assert.True(JobKernels.IsRegistered(method.Type), $"Derive a class from JobKernel<{method.Type.Name}>."));
}
