# A plan as the linear operator from coefficients to maps.

Base.:*(plan::Plan, alm::Sky) = polmap(plan, alm)
Base.:\(plan::Plan, maps::Sky) = polalm(plan, maps)
LinearAlgebra.mul!(maps::Sky, plan::Plan, alm::Sky) = polmap!(maps, plan, alm)
LinearAlgebra.ldiv!(alm::Sky, plan::Plan, maps::Sky) = polalm!(alm, plan, maps)
Base.size(plan::Plan) = (plan.npix, plan.nalm)

"`plan'`, which applies `polmap_adjoint`."
struct AdjointPlan
    plan::Plan
end

Base.adjoint(plan::Plan) = AdjointPlan(plan)
Base.adjoint(operator::AdjointPlan) = operator.plan
Base.:*(operator::AdjointPlan, maps::Sky) = polmap_adjoint(operator.plan, maps)
LinearAlgebra.mul!(alm::Sky, operator::AdjointPlan, maps::Sky) =
    polmap_adjoint!(alm, operator.plan, maps)
Base.size(operator::AdjointPlan) = reverse(size(operator.plan))

Base.size(operator::Union{Plan,AdjointPlan}, axis::Integer) = axis > 2 ? 1 : size(operator)[axis]
