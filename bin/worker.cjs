require('./bundle.cjs').load().exports.startJob();
