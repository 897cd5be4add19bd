"""The methods behind `solver.hopflow.max_flow`, for the cases that the kernels leave open."""
