require('./bundle.cjs').load().startJob();
