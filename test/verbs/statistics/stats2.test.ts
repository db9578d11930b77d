import { outputs, refusals } from '../table.ts';

const POINTS = 'x=1,y=2 x=2,y=5 x=4,y=6';
const OUTCOMES = 'x=1,y=0 x=2,y=1 x=3,y=0 x=4,y=1';
const STATS2 = '--ofmt %.4f stats2 -f x,y';

// The figures are from Miller 6.6.
outputs([
  ['fits a line', `${STATS2} -a linreg-ols,r2`, POINTS, 'x_y_ols_m=1.2143,x_y_ols_b=1.5000,x_y_ols_n=3,x_y_r2=0.7940'],
  ['passes over empty values', `${STATS2} -S -F -a corr,cov`, `${POINTS} x=9,y=`, 'x_y_corr=0.8910,x_y_cov=2.8333'],
  ['gives the matrix', `${STATS2} -a covx`, POINTS, 'x_x_covx=2.3333,x_y_covx=2.8333,y_x_covx=2.8333,y_y_covx=4.3333'],
  [
    'gives principal components',
    `${STATS2} -v -a linreg-pca then rename -r ^x_y_pca_(.*)$,\\1`,
    POINTS,
    'm=1.4134,b=1.0354,n=3,quality=0.9481,eival1=6.3380,eival2=0.3287,eivec11=0.5776,eivec12=0.8163,eivec21=0.8163,eivec22=-0.5776',
  ],
  ['fits log-odds', `${STATS2} -a logireg`, OUTCOMES, 'x_y_logistic_m=0.8000,x_y_logistic_b=-2.0000,x_y_logistic_n=4'],
  [
    'predicts from lines',
    `${STATS2} --fit -a linreg-ols,cov,linreg-pca then head -n 1`,
    POINTS,
    'x=1,y=2,x_y_ols_fit=2.7143,x_y_pca_fit=2.4488',
  ],
  ['predicts chances', `${STATS2} --fit -a logireg then head -n 1`, OUTCOMES, 'x=1,y=0,x_y_logistic_fit=0.2315'],
  ['gives running results', 'stats2 -s -a cov -f x,y', 'x=1,y=2 x=2,y=5', 'x=1,y=2,x_y_cov= x=2,y=5,x_y_cov=1.5'],
  ['groups', 'stats2 -a cov -f x,y -g g', 'g=a,x=1,y=2 g=b,x=1 g=a,x=2,y=5', 'g=a,x_y_cov=1.5 g=b'],
]);

refusals([
  ['stats2 -a cov -f x', 'even number'],
  ['stats2 -a cor -f x,y', 'Did you mean'],
  ['stats2 -a cov -f x,y -s --fit', 'do not go together'],
  ['stats2 -a cov -f x,y', 'y is "n/a" in record 2 of (stdin)', 'x=1,y=2 x=2,y=n/a'],
]);
